// The part of a strategy that the kernel acts on. `Strategy` in options.py describes the fields.
#pragma once

#include <cstdint>

namespace dbd {

// In the order of the enumerations of options.py.
enum Simplifiers { ACTIVE_CLAUSES, PASSIVE_UNITS, ALL_CLAUSES };
enum Splitting { NEVER, WHEN_SELECTED, AT_ONCE };

struct Options {
    int selection;
    int simplifiers;
    int splitting;
    int filler;            // the constant with which instances are made ground, or 0 to saturate
    uint64_t horizon;      // the work after which the run is given up, or 0
    bool has_equality;     // else no subterm needs indexing
    bool has_theory;       // else no clause concerns one
    bool shows_each_given; // to the caller, whether or not it concerns the theory
    bool orders_by_paths;
    bool swaps_signs;
    bool uses_extensionality;
    bool selects_any_sign;
    bool set_of_support;
    bool matches_triggers;
    bool ages_by_level;
    bool condenses;
    bool joins_ground;
    bool skips_reducible;
    bool resolves_to_units;
    bool solves_variables;
    bool assumes_true;
};

}  // namespace dbd
