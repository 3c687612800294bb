// Dividing a formula into parts that share few variables. Edges are left out.
#pragma once

#include "formula.h"

namespace dbd {

class Division {
  public:
    int part_count = 0;
    size_t largest = 0, linked = 0;  // variables: in the largest component, and in all

    // Variables are linked by groups and by all clauses but `without`. One in more than `hub` of them links nothing.
    Division(const Formula& whole, size_t without, size_t hub) : whole_(whole), without_(without) {
        std::vector<size_t> degree(whole.variable_count + 1);
        each_list([&](size_t, Span list) {
            for (int literal : list) ++degree[std::abs(literal)];
        });
        for (int variable = 0; variable <= whole.variable_count; ++variable)
            parent_.push_back(degree[variable] <= hub ? variable : 0);
        each_list([&](size_t, Span list) {
            int first = 0;
            for (int literal : list)
                if (int found = root(std::abs(literal))) parent_[found] = first = first ? first : found;
        });
        sizes_.resize(parent_.size());
        for (int variable = 1; variable <= whole.variable_count; ++variable)
            if (int found = root(variable)) largest = std::max(largest, ++sizes_[found]), ++linked;
    }

    // Gather whole components into parts of `least` variables or more, numbered from 1.
    void gather(size_t least) {
        part_of_.assign(parent_.size(), 0);
        for (size_t variable = 1, filled = least; variable < parent_.size(); ++variable) {
            if (!sizes_[variable]) continue;
            if (filled >= least) ++part_count, filled = 0;
            filled += sizes_[variable];
            part_of_[variable] = part_count;
        }
        members_ = grouped(part_count + 1, [&](auto put) {
            each_list([&](size_t number, Span list) {
                int part = 0;
                for (int literal : list) part = std::max(part, part_of(literal));
                put(part, number);
            });
        });
        renamed_.assign(parent_.size(), 0);
    }

    int part_of(int literal) { return part_of_[root(std::abs(literal))]; }

    // Copy a part, with the lists of hubs that touch it, and number its variables afresh: those of `literals` too.
    void copy(int number, Formula& part, std::vector<int>& literals) {
        std::vector<int> used;
        auto rename = [&](int literal) {
            int& variable = renamed_[std::abs(literal)];
            if (!variable) variable = ++part.variable_count, used.push_back(std::abs(literal));
            return literal > 0 ? variable : -variable;
        };
        auto take = [&](size_t member) {
            bool is_clause = member < whole_.clauses.size();
            for (int literal : list(member)) (is_clause ? part.clauses : part.groups).push(rename(literal));
            is_clause ? part.clauses.close() : part.close_group(-1);
        };
        for (int member : members_[number]) take(member);
        auto is_inside = [&](int literal) { return renamed_[std::abs(literal)]; };
        for (int member : members_[0])
            if (Span own = list(member); std::any_of(own.begin(), own.end(), is_inside)) take(member);
        for (int& literal : literals) literal = rename(literal);
        for (int variable : used) renamed_[variable] = 0;
    }

  private:
    Span list(size_t number) const {
        return number < whole_.clauses.size() ? whole_.clauses[number] : whole_.groups[number - whole_.clauses.size()];
    }

    template <class Visit>
    void each_list(Visit&& visit) const {
        for (size_t number = 0; number < whole_.clauses.size() + whole_.groups.size(); ++number)
            if (number != without_) visit(number, list(number));
    }

    int root(int variable) {
        while (parent_[variable] != variable) variable = parent_[variable] = parent_[parent_[variable]];
        return variable;
    }

    const Formula& whole_;
    size_t without_;
    std::vector<int> parent_, part_of_, renamed_;
    std::vector<size_t> sizes_;
    Lists members_;
};

}  // namespace dbd
