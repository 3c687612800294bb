// The given-clause loop. It stops when its work is used up, and for a clause that the caller has to look at.
#pragma once

#include <vector>

#include "clause_sets.h"
#include "elimination.h"
#include "instantiation.h"

namespace dbd {

class Loop : public ClauseSets {
  public:
    std::vector<Clause*> inputs;
    Eliminator eliminator{bank, store};
    size_t moves = 0;

    // `done` is the work of the earlier calls. A clause that is returned is selected, and neither active nor passive.
    Clause* run(uint64_t done, uint64_t work, bool& exhausted) {
        if (loaded_ == 0)
            for (const Clause* clause : inputs)
                if (clause->is_goal) passive.pricing.add_goal(clause);
        while (!refutation() && effort.work() < work) {
            if (loaded_ < inputs.size()) {
                ++effort.clauses;
                Clause* input = inputs[loaded_++];
                options.filler && input->size() ? instantiation_.add(input) : add_input(input);
                continue;
            }
            ++moves;
            if (options.filler) {
                if ((exhausted = !instantiation_.move())) break;
                continue;
            }
            if (!catch_up() || refutation()) continue;
            limit_passive(done + effort.work());
            Clause* given = select(exhausted);
            if (exhausted) break;
            if (!given) continue;
            if (options.shows_each_given || concerns_theory(given)) return given;
            if (!split(given)) activate(given);
        }
        return nullptr;
    }

  private:
    // A run that outlives its horizon gets one that is twice as far.
    void limit_passive(uint64_t done) {
        if (!options.horizon || done < next_limit_ || done < options.horizon / 16) return;
        while (options.horizon < done + done / 4) options.horizon *= 2;
        passive.limit(static_cast<double>(options.horizon - done) / done);
        next_limit_ = done + done / 4;
    }

    Instantiation instantiation_{bank, store, passive, splitter, options};
    size_t loaded_ = 0;
    uint64_t next_limit_ = 0;
};

}  // namespace dbd
