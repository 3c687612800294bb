// A discrimination tree: a trie of terms, written in prefix order with their variables numbered as they occur.
//
// A query visits a superset of the entries asked for, since only the start of a long term is stored; the caller
// matches or unifies. A visitor returns true to end the query, and must not use the same index.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <vector>

#include "terms.h"

namespace dbd {

enum class Retrieve { generalisations, instances, unifiable };

template <class Entry>
class TermIndex {
  public:
    bool empty() const { return root_.edges.empty(); }

    // Insert the entry if `present`, else remove it.
    void update(Term* term, const Entry& entry, bool present) {
        path_.clear();
        seen_.clear();
        spell(term);
        effort.nodes += 4 * path_.size();  // each may be allocated
        if (present)
            insert(entry);
        else
            remove(root_, 0, entry);
    }

    template <Retrieve mode, class Visit>
    bool find(Term* term, Visit&& visit) {
        pending_[0] = term;
        return descend<mode>(root_, 1, 0, visit);
    }

    // Query for the equation with these sides, either way round.
    template <Retrieve mode, class Visit>
    bool find_equation(Term* left, Term* right, Visit&& visit) {
        const Node* node = child(root_, EQUALITY);
        for (int first = 0; node && first < 2; ++first) {
            pending_[first] = left;
            pending_[1 - first] = right;
            if (descend<mode>(*node, 2, 0, visit)) return true;
        }
        return false;
    }

    template <Retrieve mode, class Visit>
    bool find_atom(Term* atom, Visit&& visit) {
        if (atom->is_equation()) return find_equation<mode>(atom->arguments[0], atom->arguments[1], visit);
        return find<mode>(atom, visit);
    }

  private:
    static constexpr size_t DEPTH = 40;

    struct Node;
    struct Key {
        int symbol;  // ~number for a variable
        int arity;
    };
    struct Edge {
        Key key;
        std::unique_ptr<Node> node;
    };
    struct Node {
        std::vector<Edge> edges;     // sorted, so variables come first
        std::vector<Entry> entries;  // in leaves only
    };

    template <class Edges>
    static auto position(Edges& edges, int symbol) {
        return std::partition_point(edges.begin(), edges.end(), [=](const Edge& e) { return e.key.symbol < symbol; });
    }

    static const Node* child(const Node& node, int symbol) {
        auto edge = position(node.edges, symbol);
        return edge != node.edges.end() && edge->key.symbol == symbol ? edge->node.get() : nullptr;
    }

    void spell(const Term* term) {
        if (path_.size() == DEPTH) return;
        if (term->is_variable()) {
            size_t number = std::find(seen_.begin(), seen_.end(), term) - seen_.begin();
            if (number == seen_.size()) seen_.push_back(term);
            return path_.push_back({~static_cast<int>(number), 0});
        }
        path_.push_back({term->symbol, static_cast<int>(term->arity)});
        for (const Term* argument : term->children()) spell(argument);
    }

    void insert(const Entry& entry) {
        Node* node = &root_;
        size_t room = 2;
        for (Key key : path_) {
            auto edge = position(node->edges, key.symbol);
            if (edge == node->edges.end() || edge->key.symbol != key.symbol)
                edge = node->edges.insert(edge, Edge{key, std::make_unique<Node>()});
            node = edge->node.get();
            room += key.arity;
        }
        node->entries.push_back(entry);
        if (pending_.size() < room) pending_.resize(room);
    }

    void remove(Node& node, size_t depth, const Entry& entry) {
        if (depth == path_.size()) {
            *std::find(node.entries.rbegin(), node.entries.rend(), entry) = node.entries.back();
            return node.entries.pop_back();
        }
        auto edge = position(node.edges, path_[depth].symbol);
        remove(*edge->node, depth + 1, entry);
        if (edge->node->edges.empty() && edge->node->entries.empty()) node.edges.erase(edge);
    }

    // The first `count` of `pending_` are the query's subterms still to be read, last first; they are left as found.
    template <Retrieve mode, class Visit>
    bool descend(const Node& node, size_t count, int bound, Visit& visit) {
        effort.nodes += 1 + node.entries.size() / 4;
        if (node.edges.empty()) return std::any_of(node.entries.begin(), node.entries.end(), std::ref(visit));
        Term* term = pending_[--count];
        bool done = false;
        if (mode != Retrieve::generalisations && term->is_variable()) {
            done = skip<mode>(node, 1, count, visit);
        } else {
            if (const Node* next = term->is_variable() ? nullptr : child(node, term->symbol)) {
                std::reverse_copy(term->arguments, term->arguments + term->arity, pending_.begin() + count);
                done = descend<mode>(*next, count + term->arity, bound, visit);
            }
            for (const Edge& edge : node.edges) {
                if (mode == Retrieve::instances || done || edge.key.symbol >= 0) break;
                int number = ~edge.key.symbol;
                if (mode == Retrieve::generalisations) {
                    if (number == bound) values_[number] = term;
                    if (values_[number] != term) continue;
                }
                done = descend<mode>(*edge.node, count, bound + (number == bound), visit);
            }
        }
        pending_[count] = term;
        return done;
    }

    // Pass over `terms` whole terms of the tree, then read on.
    template <Retrieve mode, class Visit>
    bool skip(const Node& node, int terms, size_t count, Visit& visit) {
        if (terms == 0 || node.edges.empty()) return descend<mode>(node, count, 0, visit);
        ++effort.nodes;
        for (const Edge& edge : node.edges)
            if (skip<mode>(*edge.node, terms - 1 + edge.key.arity, count, visit)) return true;
        return false;
    }

    Node root_;
    std::vector<Key> path_;
    std::vector<const Term*> seen_;
    std::vector<Term*> pending_ = std::vector<Term*>(2);
    Term* values_[DEPTH];
};

// Visit each subterm that is no variable and does not yet bear `mark`.
template <class Visit>
void each_new_subterm(Term* term, uint64_t mark, Visit&& visit) {
    if (term->is_variable() || term->mark == mark) return;
    term->mark = mark;
    visit(term);
    for (Term* child : term->children()) each_new_subterm(child, mark, visit);
}

}  // namespace dbd
