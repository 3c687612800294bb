// The join kernel: it runs the instructions that the planner chose, as nested loops over registers.
#pragma once

#include <atomic>
#include <vector>

#include "boxes.h"

namespace dbd {

// Keep these equal to the names in instructions.py.
enum Operation { SCAN, LOOK_UP, PRESENT, ABSENT, SAME, DIFFERENT, COPY, ONCE, INTERSECT, EMIT,
                 COMPARE, COMPUTE, COUNT, WITHIN };
enum Window { ALL, OLD, NEW, OLD_AND_NEW };
enum Ending { FAILED, EMITTED, FULL };

struct Meter {
    static constexpr int64_t BETWEEN_LOOKS = 1 << 14;
    int64_t ticks = 0;   // rows visited
    int64_t stored = 0;  // the work of storing rows
    int64_t next_look = BETWEEN_LOOKS;
    int cores = 1;
    void* owner = nullptr;
    int (*look)(void* owner) = nullptr;

    void tick() {
        if (++ticks < next_look) return;
        next_look = ticks + BETWEEN_LOOKS;
        checked(look(owner));
    }
};

// A view that computes its rows when they are asked for.
struct Supplier {
    bool settled = false;
    void* owner = nullptr;
    int (*ensure)(void* owner, const int* key) = nullptr;
    int (*grow)(void* owner) = nullptr;
};

struct Step {
    struct Link {
        int cell, reg;
    };
    Operation operation;
    Window window;
    Table* table;
    Index* index;
    Supplier* supplier;
    std::vector<int> row, key;        // the register of each column, and of each that is bound on entry
    std::vector<Link> binds, checks;  // of a row, or of an index's entry if that holds the cells
    std::vector<int> queue;           // rows of a head whose slots are on their way to the cache
    const Table* known = nullptr;     // rows that a helper need not emit
    const Calculation* calculation = nullptr;
    Boxes* boxes = nullptr;
    std::vector<int> inputs;  // the registers that the limits of a box read

    bool is_supplied() const { return supplier && !supplier->settled; }
    int end() const { return window == ALL ? INT_MAX : window == OLD ? table->old_end : table->new_end; }
};

class Join {
  public:
    Meter* meter = nullptr;
    std::vector<Step> steps;
    std::vector<int> registers;
    size_t cut = 0;      // loops from this step on end at their first success
    size_t heads = 0;    // the first EMIT
    size_t outer = 0;    // the first loop
    int next_row = -1;   // of that loop, if it is a scan that was interrupted
    int scanned_to = 0;  // where that scan ends
    int (*share)(Join& join, Step& scan) = nullptr;

    void add_step(int operation, int window, Table* table, Index* index, Supplier* supplier,
                  const std::vector<int>& row, const std::vector<int>& bound) {
        Step step{Operation(operation), Window(window), table, index, supplier, row, {}, {}, {}, {}};
        for (int column : bound) step.key.push_back(row[column]);
        if (operation == SCAN || operation == LOOK_UP || operation == WITHIN) link(step, bound);
        if (operation == INTERSECT) rivals_ = row.size() + 1;
        if (window != ALL && (operation == PRESENT || rivals_ > 0)) table->keep_numbers();
        rivals_ -= rivals_ > 0;
        bool is_loop = operation == SCAN || operation == LOOK_UP || operation == INTERSECT || operation >= COUNT;
        if (outer == steps.size() && !is_loop) ++outer;
        heads += operation != EMIT;
        scratch_.resize(std::max({scratch_.size(), row.size(), size_t{1}}));
        steps.push_back(std::move(step));
    }

    void calculate(const Calculation* calculation, Boxes* boxes, const std::vector<int>& inputs) {
        steps.back().calculation = calculation, steps.back().boxes = boxes, steps.back().inputs = inputs;
        scratch_.resize(std::max(scratch_.size(), inputs.size()));
    }

    // If it `resumes`, an interrupted outer scan goes on at the row that it was in.
    int run(const int* inputs, size_t count, bool resumes) {
        std::copy(inputs, inputs + count, registers.begin());
        if (!resumes) next_row = -1;
        for (Step& step : steps)
            if (step.operation == ONCE && step.table->size) step.table->clear();
        return flushing([&] {
            meter->tick();
            return execute(steps.data());
        });
    }

    template <class Work>
    int flushing(Work&& work) {
        int ending;
        try {
            ending = work();
        } catch (const Interrupted&) {
            flush();
            throw;
        }
        flush();
        return ending;
    }

    void flush() {
        for (size_t head = heads; head < steps.size(); ++head) flush(steps[head]);
    }

    // One row of a scan.
    int visit(Step* at, int row) {
        meter->tick();
        return accepts(*at, at->table->row(row)) ? execute(at + 1) : FAILED;
    }

    bool ends_loop(int ending, const Step* at) const { return ending == FULL || (ending && at >= steps.data() + cut); }

  private:
    static constexpr size_t QUEUED = 32;          // rows
    static constexpr int64_t WORTH_SHARING = 1 << 15;  // ticks; fewer take less time than starting threads

    static void link(Step& step, const std::vector<int>& bound) {
        std::vector<int> known = step.key;
        for (int column = 0, copy = 0; column < static_cast<int>(step.row.size()); ++column) {
            if (step.operation == LOOK_UP && std::count(bound.begin(), bound.end(), column)) continue;
            int cell = step.operation == LOOK_UP && !step.index->copied.empty() ? ++copy : column;
            bool is_known = std::count(known.begin(), known.end(), step.row[column]);
            (is_known ? step.checks : step.binds).push_back({cell, step.row[column]});
            known.push_back(step.row[column]);
        }
    }

    const int* gather(const std::vector<int>& from) {
        int* cell = scratch_.data();
        for (int reg : from) *cell++ = registers[reg];
        return scratch_.data();
    }

    // Load the cells into the registers, and say whether its repeated variables agree.
    bool accepts(const Step& at, const int* cells) {
        for (Step::Link link : at.binds) registers[link.reg] = cells[link.cell];
        for (Step::Link link : at.checks)
            if (registers[link.reg] != cells[link.cell]) return false;
        return true;
    }

    bool accepts_entry(const Step& at, const int* entry) {
        return accepts(at, at.index->stride > 1 ? entry : at.table->row(*entry));
    }

    int execute(Step* at) {
        for (;; ++at) switch (at->operation) {
                case LOOK_UP: return follow(at);
                case EMIT: return emit(at);
                case SCAN: return scan(at);
                case INTERSECT: return intersect(at);
                case PRESENT:
                case ABSENT:
                    if (probe(*at) != (at->operation == PRESENT)) return FAILED;
                    break;
                case SAME:
                case DIFFERENT:
                    if ((registers[at->row[0]] == registers[at->row[1]]) != (at->operation == SAME)) return FAILED;
                    break;
                case COPY: registers[at->row[0]] = registers[at->row[1]]; break;
                case COUNT: return count(at);
                case WITHIN: return within(at);
                case COMPARE:
                    if (!at->calculation->holds(gather(at->row))) return FAILED;
                    break;
                case COMPUTE:
                    if ((registers[at->row[0]] = at->calculation->result(gather(at->row))) < 0) return FAILED;
                    break;
                case ONCE:
                    if (!at->table->add(gather(at->row))) return FAILED;
            }
    }

    void store(Step& head, const int* row) {
        int arity = head.table->arity;
        bool is_new = !(head.known && head.known->contains(row)) && head.table->add(row);
        meter->stored += arity / 4 + is_new * (1 + arity / 2);
    }

    void flush(Step& head) {
        for (size_t at = 0; at < head.queue.size(); at += head.row.size()) store(head, &head.queue[at]);
        head.queue.clear();
    }

    int emit(Step* first) {
        for (Step *head = first, *end = steps.data() + steps.size(); head != end; ++head) {
            const int* row = gather(head->row);
            const Table& target = head->known ? *head->known : *head->table;
            if (target.is_large() && static_cast<size_t>(head->table->limit) > head->table->size + 2 * QUEUED) {
                target.prefetch(row);
                for (size_t i = 0; i < head->row.size(); ++i) head->queue.push_back(row[i]);
                if (head->queue.size() >= QUEUED * head->row.size()) flush(*head);
            } else {
                if (!head->queue.empty()) flush(*head);
                store(*head, row);
            }
        }
        return first->table->size >= first->table->limit ? FULL : EMITTED;
    }

    static bool is_stored(const Step& at, const int* row) {
        if (at.window == ALL) return at.table->contains(row);
        int position = at.table->find(row);
        return position >= 0 && position < at.end();
    }

    bool probe(Step& at) {
        const int* row = gather(at.row);
        if (is_stored(at, row)) return true;
        return at.is_supplied() && checked(at.supplier->ensure(at.supplier->owner, row)) && at.table->contains(row);
    }

    Index::Group look_up(Step& at) {
        const int* key = gather(at.key);
        if (at.is_supplied()) checked(at.supplier->ensure(at.supplier->owner, key));
        at.index->update();
        return at.index->group(key);
    }

    int scan(Step* at) {
        bool is_outer = at == steps.data() + outer;
        int inner_row, &row = is_outer ? next_row : inner_row, end = at->end(), outcome = FAILED;
        if (!is_outer || row < 0) row = at->window == NEW ? at->table->old_end : 0;
        int64_t due = is_outer && meter->cores > 1 ? meter->ticks + WORTH_SHARING : INT64_MAX;
        if (is_outer) scanned_to = std::min(end, at->table->size);
        while (row < end) {
            int ending;
            if (row >= at->table->size) {
                if (!at->is_supplied()) break;
                checked(at->supplier->grow(at->supplier->owner));
                if (is_outer) scanned_to = at->table->size;
                continue;
            } else if (meter->ticks >= due && (due = meter->ticks + WORTH_SHARING, can_share())) {
                ending = share(*this, *at);
                due = meter->ticks;
            } else {
                ending = visit(at, row);
                ++row;
            }
            outcome = std::max(outcome, ending);
            if (ends_loop(ending, at)) break;
        }
        row = -1;
        return outcome;
    }

    // Helpers only read what they share: no view may be left to compute, and no head may be read as it grows.
    bool can_share() const {
        for (size_t i = 0; i < heads; ++i) {
            if (steps[i].is_supplied() || steps[i].calculation) return false;
            for (size_t head = heads; head < steps.size(); ++head)
                if (steps[i].table == steps[head].table && steps[i].window == ALL) return false;
        }
        return scanned_to - next_row >= 2 * meter->cores;
    }

    int follow(Step* at) {
        Index::Group group = look_up(*at);
        int end = at->end(), outcome = FAILED;
        for (size_t place = group.start, last = place + group.count; place < last; ++place) {
            const int* entry = at->index->entry(place);
            if (*entry >= end) break;
            meter->tick();
            if (!accepts_entry(*at, entry)) continue;
            int ending = at[1].operation == EMIT ? emit(at + 1) : execute(at + 1);
            if (ends_loop(ending, at)) return ending;
            outcome |= ending;
        }
        return outcome;
    }

    // The next look-ups bind the same variable: loop over the shortest and probe the others. Choosing for each key,
    // not once for the plan, is what keeps a cyclic join within its worst-case size.
    int intersect(Step* at) {
        Step *after = at + 1 + at->row.size(), *shortest = nullptr;
        Index::Group best{0, UINT32_MAX, 0};
        for (Step* other = at + 1; other != after; ++other) {
            Index::Group group = look_up(*other);
            if (!group.count) return FAILED;
            if (group.count < best.count) best = group, shortest = other;
        }
        int end = shortest->end(), outcome = FAILED;
        for (size_t place = best.start, last = place + best.count; place < last; ++place) {
            const int* entry = shortest->index->entry(place);
            if (*entry >= end) break;
            meter->tick();
            if (!accepts_entry(*shortest, entry)) continue;
            Step* other = at + 1;
            while (other != after && (other == shortest || is_stored(*other, gather(other->row)))) ++other;
            if (other != after) continue;
            int ending = execute(after);
            if (ends_loop(ending, at)) return ending;
            outcome |= ending;
        }
        return outcome;
    }

    __attribute__((noinline)) int count(Step* at) {
        const Calculation& limits = *at->calculation;
        Wide least, greatest;
        bool fits = limits.interval(gather(at->row), least, greatest);
        int outcome = FAILED;
        for (int64_t position = 0; !fits || least + position <= greatest; ++position) {
            meter->tick();
            int value = fits ? limits.numbers->constant(least + position) : limits.exactly(gather(at->row), position);
            if ((registers[at->row[0]] = value) < 0) break;
            int ending = execute(at + 1);
            if (ends_loop(ending, at)) return ending;
            outcome |= ending;
        }
        return outcome;
    }

    __attribute__((noinline)) int within(Step* at) {
        double lows[Boxes::MOST_DIMENSIONS], highs[Boxes::MOST_DIMENSIONS];
        std::fill(std::begin(lows), std::end(lows), -INFINITY);
        std::fill(std::begin(highs), std::end(highs), INFINITY);
        at->calculation->confine(gather(at->inputs), lows, highs);
        meter->stored += 8;
        int outcome = FAILED;
        at->boxes->each(gather(at->key), lows, highs, [&](int row) {
            int ending = visit(at, row);
            outcome = std::max(outcome, ending);
            return !ends_loop(ending, at);
        });
        return outcome;
    }

    std::vector<int> scratch_;
    size_t rivals_ = 0;  // steps of an intersection that are still to be added
};

}  // namespace dbd
