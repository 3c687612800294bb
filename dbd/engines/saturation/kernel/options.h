// The part of a strategy that the kernel acts on. `Strategy` in strategy.py describes the fields.
#pragma once

namespace dbd {

struct Options {
    int selection;
    bool has_equality;  // else no subterm needs indexing
    bool splits_early;
    bool swaps_signs;
    bool uses_extensionality;
    bool selects_any_sign;
    bool set_of_support;
    bool matches_triggers;
};

}  // namespace dbd
