// Finding pigeons and holes in a formula: clauses that only list options, and the groups of one family.
//
// Any choice is sound as long as no variable serves two pigeons. They are gathered outwards from one, through its
// holes, so that where clauses and groups could play either part, neighbours play opposite ones.
#pragma once

#include "counters.h"
#include "matching.h"

namespace dbd {

// What is left of the clauses that must hold and have no premise. Their numbers join `origins`.
inline Lists open_choices(const Formula& formula, std::vector<int>* origins = nullptr) {
    Lists choices;
    std::vector<size_t> last(formula.variable_count + 1, SIZE_MAX);
    for (size_t number = 0; number < formula.clauses.size(); ++number) {
        Span clause = formula.clauses[number];
        auto is_option = [&](int literal) { return formula.known(literal) < (literal > 0); };
        if (!std::all_of(clause.begin(), clause.end(), is_option)) continue;
        for (int literal : clause)
            if (!formula.known(literal) && std::exchange(last[literal], number) != number) choices.push(literal);
        choices.close();
        if (origins) origins->push_back(number);
    }
    return choices;
}

// Add the clauses and groups that the formula does not have yet.
inline void adopt(Formula& formula, const Formula& implied) {
    for (size_t number = 0; number < implied.clauses.size(); ++number) formula.clauses.add(implied.clauses[number]);
    if (!implied.groups.size()) return;
    std::vector<std::vector<int>> groups_of(formula.variable_count + 1);  // only for the first members of new groups
    std::vector<size_t> marks(formula.variable_count + 1);
    for (size_t number = 0; number < implied.groups.size(); ++number) marks[implied.groups[number][0]] = SIZE_MAX;
    for (size_t number = 0; number < formula.groups.size(); ++number)
        for (int member : formula.groups[number])
            if (marks[member]) groups_of[member].push_back(number);
    for (size_t number = 0; number < implied.groups.size(); ++number) {
        Span group = implied.groups[number];
        for (int member : group) marks[member] = number + 1;
        auto includes_it = [&](int other) {
            Span members = formula.groups[other];
            auto is_marked = [&](int member) { return marks[member] == number + 1; };
            return size_t(std::count_if(members.begin(), members.end(), is_marked)) == group.size();
        };
        if (std::any_of(groups_of[group[0]].begin(), groups_of[group[0]].end(), includes_it)) continue;
        groups_of[group[0]].push_back(formula.groups.size());
        formula.groups.add(group);
        formula.families.push_back(-1);
    }
}

class Pigeonholes {
  public:
    explicit Pigeonholes(Formula& formula)
        : formula_(formula),
          choices_(open_choices(formula, &origins_)),
          in_groups_(occurrences(formula.groups, formula.variable_count)),
          owned_(formula.variable_count + 1, -1),
          hole_of_(formula.groups.size(), -1) {
        add_proxies();
        in_choices_ = occurrences(choices_, formula.variable_count);
        tried_.assign(choices_.size(), -1);
    }

    // Add what counting shows; false if there is no model.
    bool count() {
        const std::vector<int>& families = formula_.families;
        Lists members = grouped(*std::max_element(families.begin(), families.end()) + 1, [&](auto put) {
            for (size_t group = 0; group < families.size(); ++group)
                if (families[group] >= 0) put(families[group], group);
        });
        for (family_ = 0; family_ < int(members.size()); ++family_)
            if (!count_in(members[family_])) return formula_.hall_set = matching_.hall_set(), false;
        adopt(formula_, implied_);
        for (auto& [variables, least] : counts_) add_at_least(formula_, variables, least);
        return true;
    }

  private:
    static constexpr size_t MOST_PROXIES = 16, FEW_PIGEONS = 3;

    // Groups may speak of what options imply. Add each choice again for each such family, in terms of its members.
    void add_proxies() {
        Lists& implied = consequences_ = grouped(formula_.variable_count + 1, [&](auto put) {
            for (size_t number = 0; number < formula_.clauses.size(); ++number)
                if (Span c = formula_.clauses[number]; c.size() == 2 && (c[0] < 0) != (c[1] < 0))
                    put(-std::min(c[0], c[1]), std::max(c[0], c[1]));
        });
        std::vector<int> near, families, proxies;
        auto each_membership = [&](int option, auto&& visit) {
            near.assign(1, option);
            for (size_t at = 0; at < near.size(); ++at) {
                for (int group : in_groups_[slot(near[at])])
                    if (!formula_.known(near[at])) visit(near[at], formula_.families[group]);
                for (size_t i = 0; i < implied[near[at]].size() && near.size() < MOST_PROXIES; ++i)
                    near.push_back(implied[near[at]][i]);
            }
        };
        for (size_t choice = 0, count = implied.items.empty() ? 0 : choices_.size(); choice < count; ++choice) {
            if (!choices_[choice].size()) continue;
            int first = choices_[choice][0];
            families.clear();
            each_membership(first, [&](int member, int family) {
                if (member != first && !std::count(families.begin(), families.end(), family))
                    families.push_back(family);
            });
            for (int wanted : families) {
                proxies.clear();
                for (int option : choices_[choice]) {
                    int proxy = 0;
                    each_membership(option, [&](int member, int family) {
                        if (!proxy && family == wanted) proxy = member;
                    });
                    proxies.push_back(proxy ? proxy : option);
                }
                std::sort(proxies.begin(), proxies.end());
                proxies.erase(std::unique(proxies.begin(), proxies.end()), proxies.end());
                choices_.add(proxies);
                origins_.push_back(origins_[choice]);
            }
        }
    }

    bool count_in(Span family) {
        matching_ = {};
        reached_.clear();
        size_t done = 0;
        for (int group : family)
            for (recruit(group); done < reached_.size(); ++done)
                if (reached_[done] >= 0) recruit(reached_[done]);
        count_signs();
        return matching_.conclude(implied_, [&](int hole, Span fillers) {
            for (int member : reached_[hole] < 0 ? Span{} : formula_.groups[reached_[hole]])
                if (!formula_.known(member) && owned_[member] != family_) implied_.clauses.add({-member});
            for (int choice : in_choices_[slot(fillers[0])])
                if (Span own = choices_[choice];
                    std::is_permutation(fillers.begin(), fillers.end(), own.begin(), own.end()))
                    return false;
            return true;
        });
    }

    // If each hole has a variable of its own that any tenant makes true, as many of those hold as there are pigeons.
    // That spares the solver the orders in which the same holes can be filled.
    void count_signs() {
        size_t pigeons = matching_.options.size(), holes = reached_.size();
        if (pigeons < FEW_PIGEONS || holes <= pigeons) return;
        if (pigeons * (holes - pigeons) > formula_.clauses.items.size() / 4) return;
        std::vector<int> signs, common;
        for (int group : reached_) {
            if (group < 0) return;
            bool is_first = true;
            for (int member : formula_.groups[group]) {
                if (owned_[member] != family_) continue;
                Span own = consequences_[member];
                auto is_missing = [&](int sign) { return !std::count(own.begin(), own.end(), sign); };
                if (std::exchange(is_first, false)) common.assign(own.begin(), own.end());
                common.erase(std::remove_if(common.begin(), common.end(), is_missing), common.end());
                if (common.empty()) return;
            }
            signs.push_back(common[0]);
        }
        std::sort(signs.begin(), signs.end());
        if (std::adjacent_find(signs.begin(), signs.end()) == signs.end()) counts_.push_back({signs, pigeons});
    }

    // Make pigeons of the choices that have options both in the group and outside it.
    void recruit(int group) {
        for (int member : formula_.groups[group])
            for (int choice : in_choices_[slot(member)]) {
                if (owned_[member] == family_) break;
                if (tried_[choice] == family_ || lies_within(choices_[choice], group)) continue;
                tried_[choice] = family_;
                Span options = choices_[choice];
                if (std::any_of(options.begin(), options.end(), [&](int v) { return owned_[v] == family_; })) continue;
                for (int option : options) owned_[option] = family_, matching_.holes.push(hole_for(option, options));
                matching_.holes.close();
                matching_.options.add(options);
                matching_.clauses.push_back(origins_[choice]);
            }
    }

    bool lies_within(Span options, int group) const {
        return std::all_of(options.begin(), options.end(), [&](int option) {
            Span own = in_groups_[slot(option)];
            return std::binary_search(own.begin(), own.end(), group);
        });
    }

    // An option in no group of the family is a hole of its own.
    int hole_for(int option, Span options) {
        int fresh = -1;
        for (int group : in_groups_[slot(option)]) {
            if (formula_.families[group] != family_ || lies_within(options, group)) continue;
            if (hole_of_[group] >= 0) return hole_of_[group];
            if (fresh < 0) fresh = group;
        }
        if (fresh >= 0) hole_of_[fresh] = matching_.hole_count;
        reached_.push_back(fresh);
        return matching_.hole_count++;
    }

    Formula &formula_, implied_;
    std::vector<int> origins_;
    Lists choices_, in_choices_, in_groups_, consequences_;
    std::vector<std::pair<std::vector<int>, int>> counts_;  // so many of the variables hold
    std::vector<int> owned_, tried_;  // by variable and by choice: the last family that did so
    std::vector<int> hole_of_, reached_;
    Matching matching_;
    int family_ = 0;
};

inline bool count_pigeons(Formula& formula) { return !formula.groups.size() || Pigeonholes(formula).count(); }

}  // namespace dbd
