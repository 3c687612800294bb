// The passive clauses. Each waits in every queue whose layer it is in, and the queues take turns.
#pragma once

#include <algorithm>
#include <vector>

#include "pricing.h"

namespace dbd {

class Passive {
  public:
    Pricing pricing;
    bool is_limited = false;  // some clause may have been turned away

    Passive(TermBank& bank, ClauseStore& store) : pricing(bank), store_(store) {}

    // Some queue must take all clauses.
    void add_queue(Tariff tariff) { queues_.push_back({tariff}); }

    void push(Clause* clause) {
        store_.set_state(clause, State::passive);
        pricing.look_at(clause);
        for (Queue& queue : queues_) {
            if (!pricing.is_in(static_cast<Layer>(queue.tariff.layer))) continue;
            uint64_t price = pricing.price(queue.tariff);
            if (price >= queue.limit) continue;
            ++effort.queued;
            queue.heap.push_back({price << 32 | clause->ticket, clause});
            std::push_heap(queue.heap.begin(), queue.heap.end());
        }
    }

    // Whether some queue would take the clause, at this percentage of its price.
    bool admits(const Clause* clause, int percent) {
        if (!is_limited) return true;
        pricing.look_at(clause);
        return std::any_of(queues_.begin(), queues_.end(), [&](const Queue& queue) {
            return pricing.price(queue.tariff) * percent / 100 < queue.limit &&
                   pricing.is_in(static_cast<Layer>(queue.tariff.layer));
        });
    }

    // The cheapest clause, and the earliest among equals, of the queue whose turn it is. Null if all are empty.
    Clause* pop() {
        for (size_t tried = 0; tried < queues_.size(); ++tried) {
            Queue& queue = queues_[(turn_ + tried) % queues_.size()];
            while (!queue.heap.empty()) {
                std::pop_heap(queue.heap.begin(), queue.heap.end());
                Entry entry = queue.heap.back();
                queue.heap.pop_back();
                ++effort.queued;
                if (entry.is_cancelled()) continue;
                ++queue.taken;
                store_.set_state(entry.clause, State::idle);
                return entry.clause;
            }
        }
        return nullptr;
    }

    // The turns of each queue are spread evenly over a round.
    void next_turn() {
        int round = 0;
        for (size_t i = 0; i < queues_.size(); ++i) {
            queues_[i].credit += queues_[i].tariff.turns;
            round += queues_[i].tariff.turns;
            if (i == 0 || queues_[i].credit > queues_[turn_].credit) turn_ = i;
        }
        queues_[turn_].credit -= round;
    }

    // The limited resource strategy: keep in each queue only what it can reach by giving up `times` as many more.
    void limit(double times) {
        for (Queue& queue : queues_) {
            size_t reach = 200 + static_cast<size_t>(queue.taken * times);
            auto& heap = queue.heap;
            effort.nodes += 4 * heap.size();
            heap.erase(std::remove_if(heap.begin(), heap.end(), [](Entry e) { return e.is_cancelled(); }), heap.end());
            if (heap.size() > reach) {
                std::nth_element(heap.begin(), heap.begin() + reach, heap.end(),
                                 [](Entry a, Entry b) { return b < a; });
                queue.limit = heap[reach].key >> 32;
                heap.resize(reach);
                is_limited = true;
            } else if (heap.size() < reach / 2) {
                queue.limit = UINT64_MAX;
            }
            std::make_heap(heap.begin(), heap.end());
        }
    }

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
        bool is_cancelled() const { return clause->ticket != static_cast<uint32_t>(key); }
    };

    struct Queue {
        Tariff tariff;
        std::vector<Entry> heap{};
        uint64_t limit = UINT64_MAX;  // the least price that is turned away
        size_t taken = 0;
        int credit = 0;
    };

    ClauseStore& store_;
    std::vector<Queue> queues_;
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
