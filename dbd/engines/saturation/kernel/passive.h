// The passive clauses. Each waits in every queue, and the queues take turns.
#pragma once

#include <queue>
#include <vector>

#include "clause.h"

namespace dbd {

// What a queue charges a clause; the cheapest comes first, and the earliest among equals. See `Queue` in strategy.py.
struct Tariff {
    int turns;
    int symbol;
    int variable;
    int distance;
    int literal;
    int positive_percent;
    int age;
    int not_goal;
    int not_ground;

    uint64_t price(const Clause* clause) const {
        uint64_t total = 0;
        bool ground = true;
        for (const Literal& each : clause->literals) {
            const Term* atom = each.atom;
            uint64_t cost = uint64_t{atom->size - atom->variables} * symbol + uint64_t{atom->variables} * variable +
                            uint64_t{atom->distance} * distance + literal;
            total += each.positive ? cost * positive_percent / 100 : cost;
            ground &= atom->is_ground();
        }
        total += uint64_t{clause->penalty} * symbol + uint64_t{clause->age} * age;
        return std::min<uint64_t>(total + !clause->is_goal * not_goal + !ground * not_ground, UINT32_MAX);
    }
};

class Passive {
  public:
    explicit Passive(ClauseStore& store) : store_(store) {}

    void add_queue(Tariff tariff) {
        turns_.insert(turns_.end(), tariff.turns, queues_.size());
        queues_.push_back({tariff, {}});
    }

    void push(Clause* clause) {
        store_.set_state(clause, State::passive);
        effort.queued += queues_.size();
        for (Queue& queue : queues_) queue.heap.push({queue.tariff.price(clause) << 32 | clause->ticket, clause});
    }

    // The best clause of the queue whose turn it is, or null if there is none.
    Clause* pop() {
        auto& heap = queues_[turns_[turn_]].heap;
        while (!heap.empty()) {
            Entry entry = heap.top();
            heap.pop();
            ++effort.queued;
            if (entry.clause->ticket != static_cast<uint32_t>(entry.key)) continue;
            store_.set_state(entry.clause, State::idle);
            return entry.clause;
        }
        return nullptr;
    }

    void next_turn() { turn_ = (turn_ + 1) % turns_.size(); }

    size_t memory() const {
        size_t entries = 0;
        for (const Queue& queue : queues_) entries += queue.heap.size();
        return entries * sizeof(Entry);
    }

  private:
    struct Entry {
        uint64_t key;
        Clause* clause;
        bool operator<(const Entry& other) const { return key > other.key; }
    };

    struct Queue {
        Tariff tariff;
        std::priority_queue<Entry> heap;
    };

    ClauseStore& store_;
    std::vector<Queue> queues_;
    std::vector<size_t> turns_;
    size_t turn_ = 0;
};

// The unconditional clauses that were ever passive, so that none is generated into the queues twice.
class KnownClauses {
  public:
    // Whether an equal clause came before. If none did, remember this one.
    bool repeats(Clause* clause) {
        uint32_t hash = SameLiterals()(clause->literals);
        Slot& slot = find(hash, clause);
        if (slot.clause && slot.clause->state != State::orphaned) {
            slot.clause->generated_as = nullptr;  // it now stands for this inference too
            return true;
        }
        if (!clause->assumptions.empty()) return false;
        count_ += !slot.clause;
        slot = {clause, hash};
        if (count_ * 3 > slots_.size() * 2) grow();
        return false;
    }

  private:
    struct Slot {
        Clause* clause;
        uint32_t hash;
    };

    Slot& find(uint32_t hash, const Clause* clause) {
        for (size_t position = hash;; ++position) {
            Slot& slot = slots_[position & (slots_.size() - 1)];
            if (!slot.clause || (slot.hash == hash && SameLiterals()(slot.clause->literals, clause->literals)))
                return slot;
        }
    }

    void grow() {
        std::vector<Slot> old(slots_.size() * 2);
        old.swap(slots_);
        for (Slot slot : old)
            if (slot.clause) find(slot.hash, slot.clause) = slot;
    }

    std::vector<Slot> slots_ = std::vector<Slot>(256);
    size_t count_ = 0;
};

}  // namespace dbd
