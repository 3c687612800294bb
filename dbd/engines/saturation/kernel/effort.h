// Counts of what the kernel does, by which its turns are measured.
#pragma once

#include <cstdint>

namespace dbd {

struct Effort {
    uint64_t nodes = 0;    // of an index, visited or updated
    uint64_t matches = 0;  // of one pair of subterms
    uint64_t terms = 0;    // looked up in the bank
    uint64_t queued = 0;   // entries that went into or came out of a queue
    uint64_t watches = 0;  // of the SAT solver, visited
    uint64_t clauses = 0;  // generated or selected

    // Each count at its measured price.
    uint64_t work() const {
        return (2 * (nodes + matches) + 25 * terms + 15 * queued + 23 * watches) / 10 + 18 * clauses;
    }

    // Add the other's counts, and reset it.
    void take(Effort& other) {
        nodes += other.nodes;
        matches += other.matches;
        terms += other.terms;
        queued += other.queued;
        watches += other.watches;
        clauses += other.clauses;
        other = {};
    }
};

// Of the call that is running. Each call holds Python's lock, and its kernel takes the counts before it returns.
inline Effort effort;

}  // namespace dbd
