// One CaDiCaL at work on a formula, which may gain clauses between calls.
//
// The solver sees only what `fixed` leaves open, under numbers of its own. A guided session keeps large groups
// whole and makes the decisions. A plain one gives clauses for them, and leaves the solver all its own devices.
#pragma once

#include <ios>
#include <string>

#include "guide.h"

namespace dbd {

class Session {
  public:
    std::vector<uint8_t> values;  // of the last model, by variable

    // With a `trace`, the solver keeps the formula's numbers, and writes its proof there, in LRAT.
    Session(const Formula& formula, bool is_guided, size_t most_pairs, const std::string& trace)
        : formula_(formula), is_observing_(is_guided || !formula.edges.empty()), most_pairs_(most_pairs) {
        guide_.decides = is_guided;
        for (const char* option : {"factor", "lucky", "phase", "preprocesslight", "profile"}) solver_.set(option, 0);
        solver_.set("quiet", 1);
        if (is_observing_)
            for (const char* option : {"chrono", "walk"}) solver_.set(option, 0);
        if (is_guided)
            for (const char* option : {"inprocessing", "rephase", "restart", "stabilize"}) solver_.set(option, 0);
        if (!(keeps_numbers_ = !trace.empty())) return;
        solver_.set("binary", 0);
        solver_.set("lrat", 1);
        if (!solver_.trace(trace.c_str())) throw std::ios_base::failure("cannot write " + trace);
    }

    // Give the solver at most so many further clauses; false if none is left.
    bool feed(size_t count) {
        if (is_started_ && fed_ == formula_.clauses.size()) return false;
        inner_.resize(formula_.variable_count + 1);
        if (!is_started_) start();
        size_t end = std::min(fed_ + count, formula_.clauses.size());
        for (; fed_ < end; ++fed_) {
            if (formula_.is_satisfied(formula_.clauses[fed_])) continue;
            clause_.clear();
            for (int literal : formula_.clauses[fed_])
                if (!formula_.known(literal)) clause_.push_back(inner(literal));
            add(clause_);
        }
        return is_stale_ = true;
    }

    // Whether conflicts make obligations more urgent, and whether the formula's beliefs choose among options.
    void steer(bool weighs, bool believes) {
        guide_.agenda.weigh(weighs);
        guide_.forget_options();
        guide_.beliefs.assign(believes ? variable_count_ + 1 : 0, 0);
        for (size_t variable = 1; believes && variable < std::min(inner_.size(), formula_.beliefs.size()); ++variable)
            guide_.beliefs[inner_[variable]] = formula_.beliefs[variable];
    }

    void prefer(int literal) {
        if (!formula_.known(literal)) solver_.prefer(declared(literal));
    }

    // 1 if there is a model in which one of the `wanted` literals holds, 0 if none, -1 if that takes more conflicts.
    int solve(int most_conflicts, const std::vector<int>& wanted) {
        if (!wanted.empty() && !formula_.is_satisfied({wanted.data(), wanted.data() + wanted.size()})) {
            clause_.clear();
            for (int literal : wanted)
                if (!formula_.known(literal)) clause_.push_back(declared(literal));
            if (clause_.empty()) return 0;
            observe();
            for (int literal : clause_) solver_.constrain(literal);
            solver_.constrain(0);
        }
        observe();
        guide_.last_step = guide_.steps() + STEPS_A_CALL + steps_a_call_;
        int answer = solver_.solve(most_conflicts);
        if (guide_.is_due()) steps_a_call_ += steps_a_call_ / 4;
        if (answer != Cadical::SATISFIABLE) return answer == Cadical::UNSATISFIABLE ? 0 : -1;
        values.assign(formula_.variable_count + 1, 0);
        for (size_t variable = 1; variable < inner_.size(); ++variable) {
            int known = formula_.known(variable);
            values[variable] = known ? known > 0 : inner_[variable] && solver_.is_true(inner_[variable]);
        }
        if (!is_model()) throw std::logic_error("the solver's model breaks a constraint");
        return 1;
    }

    int64_t count(const char* statistic) { return solver_.count(statistic); }
    int64_t steps() const { return guide_.steps(); }
    size_t fed() const { return fed_; }
    int variable_count() const { return variable_count_; }

  private:
    static constexpr int64_t STEPS_A_CALL = 1 << 22;
    static constexpr size_t SMALL_GROUP = 6;  // its pairs propagate faster than the guide does

    int inner(int literal) {
        if (keeps_numbers_) variable_count_ = std::max(variable_count_, inner_[std::abs(literal)] = std::abs(literal));
        int& variable = inner_[std::abs(literal)];
        if (!variable) variable = ++variable_count_;
        return literal > 0 ? variable : -variable;
    }

    int declared(int literal) {
        inner_.resize(formula_.variable_count + 1);
        is_stale_ = is_stale_ || !inner_[std::abs(literal)];
        return inner(literal);
    }

    void add(const std::vector<int>& clause) {
        int conclusions = 0;
        for (int literal : clause) solver_.add(literal), conclusions += literal > 0;
        solver_.add(0);
        if (!guide_.decides) return;
        guide_.burdens.resize(std::max<size_t>(guide_.burdens.size(), variable_count_ + 1));
        for (int literal : clause)
            if (literal < 0) ++guide_.burdens[-literal];
        if (conclusions > 1) guide_.agenda.clauses.add(clause);
    }

    void add(int first, int second) { add(clause_ = {first, second}); }

    void start() {
        is_started_ = true;
        for (size_t number = 0; number < formula_.clauses.size(); ++number)
            if (!formula_.is_satisfied(formula_.clauses[number]))
                for (int literal : formula_.clauses[number])
                    if (!formula_.known(literal)) inner(literal);
        if (variable_count_) solver_.resize(variable_count_);
        add_groups();
        for (Edge edge : formula_.edges) {
            int known = edge.variable ? formula_.known(edge.variable) : 1;
            if (known >= 0) guide_.edges.push_back({known ? 0 : inner(edge.variable), edge.from, edge.to});
        }
        if (!guide_.start(formula_.node_count)) solver_.add(0);
    }

    void add_groups() {
        Lists open;
        size_t pairs = 0;
        for (size_t number = 0; number < formula_.groups.size(); ++number) {
            Span group = formula_.groups[number];
            bool is_taken = formula_.is_satisfied(group);
            for (int member : group)
                if (!formula_.known(member)) is_taken ? add(clause_ = {-inner(member)}) : open.push(inner(member));
            pairs += open.open().size() * open.open().size() / 2;
            open.close();
        }
        for (size_t number = 0; number < open.size(); ++number)
            if (guide_.decides && open[number].size() > SMALL_GROUP)
                guide_.groups.add(open[number]);
            else
                exclude({open[number].begin(), open[number].end()}, pairs <= most_pairs_);
    }

    // Unless `pairwise`, a large group is laid out as a grid, of which at most one row and one column hold.
    void exclude(const std::vector<int>& group, bool pairwise) {
        if (pairwise || group.size() <= SMALL_GROUP) {
            for (size_t i = 0; i < group.size(); ++i)
                for (size_t j = 0; j < i; ++j) add(-group[i], -group[j]);
            return;
        }
        std::vector<int> across, down;
        while (across.size() * down.size() < group.size())
            across.push_back(++variable_count_), down.push_back(++variable_count_);
        for (size_t i = 0; i < group.size(); ++i)
            add(-group[i], across[i % across.size()]), add(-group[i], down[i / across.size()]);
        exclude(across, false);
        exclude(down, false);
    }

    void observe() {
        if (!is_stale_) return;
        is_stale_ = false;
        if (variable_count_) solver_.resize(variable_count_);
        if (!is_observing_) return;
        guide_.update(variable_count_);
        if (!is_connected_) {
            solver_.connect(&guide_);
            solver_.watch(&guide_);
            if (guide_.decides) solver_.listen(&guide_);
            for (const Edge& edge : guide_.edges)
                if (edge.variable && !guide_.decides) solver_.observe(edge.variable);
        }
        is_connected_ = true;
        while (guide_.decides && observed_ < variable_count_) solver_.observe(++observed_);
    }

    bool is_model() const {
        auto holds = [&](int literal) { return values[std::abs(literal)] == (literal > 0); };
        for (size_t number = 0; number < fed_; ++number)
            if (Span clause = formula_.clauses[number]; std::none_of(clause.begin(), clause.end(), holds)) return false;
        for (size_t number = 0; number < grouped_; ++number)
            if (Span own = formula_.groups[number]; std::count_if(own.begin(), own.end(), holds) > 1) return false;
        return topological_order(formula_.node_count, formula_.edges, holds).size() == size_t(formula_.node_count);
    }

    const Formula& formula_;
    Guide guide_;  // outlives the solver
    Cadical solver_;
    bool is_observing_, keeps_numbers_ = false, is_started_ = false, is_stale_ = false, is_connected_ = false;
    size_t most_pairs_, fed_ = 0, grouped_ = formula_.groups.size();
    int64_t steps_a_call_ = 16 * (formula_.clauses.items.size() + formula_.groups.items.size());
    int variable_count_ = 0, observed_ = 0;
    std::vector<int> inner_, clause_;
};

}  // namespace dbd
