// Counting: pigeons that each need one of their options, and holes that each allow one.
//
// Without a matching for all pigeons there is no model (Hall's theorem). A hole that every such matching uses must be
// filled, by one of the pigeons that can go nowhere else, and each of those takes just one option.
#pragma once

#include <utility>

#include "formula.h"

namespace dbd {

class Matching {
  public:
    Lists options, holes;  // in step: for each pigeon its variables, and the hole of each, numbered from 0
    std::vector<int> clauses;  // that each pigeon comes from
    int hole_count = 0;

    // After `conclude` has failed: a pigeon without a home, and all that it could drive out.
    HallSet hall_set() const {
        std::vector<int> pigeons{int(std::find(home_.begin(), home_.end(), -1) - home_.begin())};
        std::vector<int> places(hole_count, -1);
        HallSet found;
        for (size_t at = 0; at < pigeons.size(); ++at) {
            found.clauses.push_back(clauses[pigeons[at]]);
            found.options.add(options[pigeons[at]]);
            for (int hole : holes[pigeons[at]])
                if (places[hole] < 0) places[hole] = pigeons.size() - 1, pigeons.push_back(tenant_[hole]);
        }
        found.holes = grouped(pigeons.size() - 1, [&](auto put) {
            for (int pigeon : pigeons)
                for (size_t i = 0; i < holes[pigeon].size(); ++i) put(places[holes[pigeon][i]], options[pigeon][i]);
        });
        return found;
    }

    // Add what follows to `implied`; false if the pigeons cannot all be placed. `is_new` picks the holes to speak of.
    template <class IsNew>
    bool conclude(Formula& implied, IsNew&& is_new) {
        if (!place_all()) return false;
        Lists users = grouped(hole_count, [&](auto put) {
            for (size_t pigeon = 0; pigeon < holes.size(); ++pigeon)
                for (int hole : holes[pigeon]) put(hole, pigeon);
        });
        std::vector<char> can_move(holes.size());
        std::vector<int> spare;
        for (int hole = 0; hole < hole_count; ++hole)
            if (tenant_[hole] < 0) spare.push_back(hole);
        for (size_t at = 0; at < spare.size(); ++at)
            for (int pigeon : users[spare[at]])
                if (!can_move[pigeon]) can_move[pigeon] = true, spare.push_back(home_[pigeon]);
        auto is_needed = [&](int hole) { return tenant_[hole] >= 0 && !can_move[tenant_[hole]]; };
        Lists fillers = grouped(hole_count, [&](auto put) {
            for (size_t pigeon = 0; pigeon < holes.size(); ++pigeon)
                for (size_t i = 0; i < holes[pigeon].size() && !can_move[pigeon]; ++i)
                    put(holes[pigeon][i], options[pigeon][i]);
        });
        for (int hole = 0; hole < hole_count; ++hole)
            if (is_needed(hole) && is_new(hole, fillers[hole])) implied.clauses.add(fillers[hole]);
        for (size_t pigeon = 0; pigeon < holes.size(); ++pigeon) {
            for (size_t i = 0; i < holes[pigeon].size(); ++i)
                if (!can_move[pigeon])
                    implied.groups.push(options[pigeon][i]);
                else if (is_needed(holes[pigeon][i]))
                    implied.clauses.add({-options[pigeon][i]});
            implied.close_group(-1);
        }
        return true;
    }

  private:
    // In each phase no hole is visited twice. Source: Pothen and Fan, Computing the Block Triangular Form (1990).
    bool place_all() {
        tenant_.assign(hole_count, -1);
        home_.assign(holes.size(), -1);
        visited_.assign(hole_count, 0);
        for (int phase = 1, placed = 1, homeless = 0;; ++phase) {
            placed = homeless = 0;
            for (size_t pigeon = 0; pigeon < holes.size(); ++pigeon)
                if (home_[pigeon] < 0) ++(augment(pigeon, phase) ? placed : homeless);
            if (!homeless || !placed) return !homeless;
        }
    }

    bool augment(int start, int phase) {
        path_.assign(1, {start, 0});
        while (!path_.empty()) {
            auto& [pigeon, tried] = path_.back();
            Span own = holes[pigeon];
            for (size_t i = 0; i < own.size() && !tried; ++i)
                if (int hole = own[i]; tenant_[hole] < 0) {
                    for (; !path_.empty(); path_.pop_back()) std::swap(home_[tenant_[hole] = path_.back().first], hole);
                    return true;
                }
            if (tried == own.size()) {
                path_.pop_back();
                continue;
            }
            int hole = own[phase % 2 ? tried : own.size() - 1 - tried];
            ++tried;
            if (std::exchange(visited_[hole], phase) != phase) path_.push_back({tenant_[hole], 0});
        }
        return false;
    }

    std::vector<int> tenant_, home_, visited_;
    std::vector<std::pair<int, size_t>> path_;
};

}  // namespace dbd
