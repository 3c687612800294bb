// A long scan on several cores, without Python's lock.
//
// Each helper is a copy of the join that takes blocks of the scan's rows. It reads the shared tables, and keeps the
// new rows to itself until all have stopped. The calling thread only watches the budget, and then merges.
#pragma once

#include <Python.h>

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <thread>

#include "join.h"

namespace dbd {

class Team {
  public:
    Team(Join& join, Step& scan) : join_(join), scan_(&scan - join.steps.data()), next_(join.next_row) {
        join.flush();
        for (Step& step : join.steps)
            if (step.index) step.index->update();
        for (int i = 0; i < join.meter->cores; ++i) helpers_.push_back(std::make_unique<Helper>(*this));
    }

    // Visit further rows of the scan, and move `next_row` past them.
    int run() {
        std::vector<std::thread> threads;
        PyThreadState* python = PyEval_SaveThread();
        try {
            for (auto& helper : helpers_) threads.emplace_back([this, &helper] { work(*helper); });
        } catch (const std::system_error&) {  // fewer will do
        }
        bool is_interrupted = !watch(threads.size(), python);
        for (std::thread& thread : threads) thread.join();
        if (!is_interrupted && !failure_) merge();
        PyEval_RestoreThread(python);
        if (is_interrupted) throw Interrupted();
        if (failure_) std::rethrow_exception(failure_);
        if (threads.empty()) join_.meter->cores = 1;
        return ending_;
    }

  private:
    static constexpr int BLOCKS_A_HELPER = 64;
    static constexpr int LARGEST_BLOCK = 256;   // rows
    static constexpr int MOST_KEPT = 1 << 21;  // rows of one helper; then all stop, to merge

    struct Helper {
        Team& team;
        Meter meter;
        Join join;
        std::vector<std::unique_ptr<Table>> tables;

        explicit Helper(Team& team) : team(team), join(team.join_) {
            meter.owner = this;
            meter.look = [](void* self) {
                Team& team = static_cast<Helper*>(self)->team;
                team.ticks_ += Meter::BETWEEN_LOOKS;
                return team.must_stop_ ? -1 : 0;
            };
            join.meter = &meter;
            for (Step& step : join.steps) {
                if (step.operation != ONCE && step.operation != EMIT) continue;
                Table* shared = step.table;
                step.table = tables.emplace_back(std::make_unique<Table>(shared->arity, false, shared->is_bag())).get();
                step.table->limit = shared->limit - shared->size;
                if (step.operation == EMIT && !shared->is_bag()) step.known = shared;
            }
        }
    };

    void work(Helper& helper) {
        Join& join = helper.join;
        Step* scan = &join.steps[scan_];
        int end = join.scanned_to, ending = FAILED;
        int block = std::clamp<int>((end - join.next_row) / (BLOCKS_A_HELPER * helpers_.size()), 1, LARGEST_BLOCK);
        std::exception_ptr failure;
        try {
            join.flushing([&] {
                while (!is_enough_) {
                    int64_t first = next_.fetch_add(block);
                    for (int64_t row = first; row < std::min<int64_t>(first + block, end); ++row) {
                        int result = join.visit(scan, row);
                        ending = std::max(ending, result);
                        if (join.ends_loop(result, scan)) return must_stop_ = is_enough_ = true;
                    }
                    if (first + block >= end || join.steps.back().table->size > MOST_KEPT) is_enough_ = true;
                    if (join.steps[join.heads].table->size > MOST_KEPT) is_enough_ = true;
                }
                return true;
            });
        } catch (const Interrupted&) {
        } catch (...) {
            failure = std::current_exception();
            must_stop_ = is_enough_ = true;
        }
        std::lock_guard<std::mutex> lock(mutex_);
        ending_ = std::max(ending_, ending);
        if (failure) failure_ = failure;
        ++finished_;
        done_.notify_one();
    }

    // Wait for the helpers, and charge their work as if they had done it in the time of one. False if that raises.
    bool watch(size_t count, PyThreadState* python) {
        for (bool is_over = false; !is_over;) {
            {
                std::unique_lock<std::mutex> lock(mutex_);
                is_over = done_.wait_for(lock, std::chrono::milliseconds(20), [&] { return finished_ == count; });
            }
            join_.meter->ticks += ticks_.exchange(0) / static_cast<int64_t>(helpers_.size());
            if (is_over) break;
            PyEval_RestoreThread(python);
            bool has_raised = join_.meter->look(join_.meter->owner) < 0;
            PyEval_SaveThread();
            if (has_raised) return !(must_stop_ = is_enough_ = true);
        }
        return true;
    }

    void merge() try {
        for (auto& helper : helpers_)
            for (size_t head = join_.heads; head < join_.steps.size(); ++head) {
                Table &shared = *join_.steps[head].table, &own = *helper->join.steps[head].table;
                shared.add_all(own.cells.data(), own.size, head == join_.heads ? shared.limit : INT_MAX);
                join_.meter->stored += own.size * int64_t{1 + own.arity / 2};
            }
        const Table& first = *join_.steps[join_.heads].table;
        if (first.size >= first.limit) ending_ = FULL;
        join_.next_row = std::min<int64_t>(next_, join_.scanned_to);
    } catch (...) {
        failure_ = std::current_exception();
    }

    Join& join_;
    size_t scan_;
    std::vector<std::unique_ptr<Helper>> helpers_;
    std::atomic<int64_t> next_, ticks_{0};
    std::atomic<bool> is_enough_{false}, must_stop_{false};  // take no further block; drop the one at hand
    std::mutex mutex_;
    std::condition_variable done_;
    size_t finished_ = 0;
    int ending_ = FAILED;
    std::exception_ptr failure_;
};

inline int share_scan(Join& join, Step& scan) { return Team(join, scan).run(); }

}  // namespace dbd
