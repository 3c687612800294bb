// A discrimination tree: a trie of terms, written in prefix order with their variables numbered as they occur.
//
// A query visits a superset of the entries asked for, since only the start of a long term is stored; the caller
// matches or unifies. A visitor returns true to end the query, and must not use the same index.
#pragma once

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <new>
#include <vector>

#include "terms.h"

namespace dbd {

enum class Retrieve { generalisations, instances, unifiable };

// Only the first DEPTH symbols of a term count.
template <class Entry, size_t DEPTH = 40>
class TermIndex {
  public:
    TermIndex() = default;
    TermIndex(const TermIndex&) = delete;
    ~TermIndex() { release(root_); }

    bool empty() const { return root_.count == 0; }

    // Insert the entry if `present`, else remove it. Stamps do not fall from one insertion to the next.
    void update(Term* term, const Entry& entry, bool present, uint32_t stamp = 1) {
        path_.clear();
        seen_.clear();
        spell(term);
        effort.nodes += 4 * path_.size();  // each may be allocated
        if (present)
            insert(entry, stamp);
        else
            remove(root_, 0, entry);
    }

    // Entries whose stamps are not above `since` may be left out.
    template <Retrieve mode, class Visit>
    bool find(Term* term, Visit&& visit, uint32_t since = 0) {
        pending_[0] = term;
        since_ = since;
        return descend<mode>(root_, 1, 0, visit);
    }

    // Query for the equation with these sides, either way round.
    template <Retrieve mode, class Visit>
    bool find_equation(Term* left, Term* right, Visit&& visit) {
        const Node* node = child(root_, EQUALITY);
        since_ = 0;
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
    struct Key {
        int symbol;  // ~number for a variable
        uint32_t arity;
    };

    // Siblings lie side by side, sorted by symbol, so variables come first.
    struct Node {
        int symbol;
        uint32_t arity : 31;
        uint32_t is_leaf : 1;
        uint32_t count;  // of its children or entries
        uint32_t stamp;
        void* items;

        Span<Node> children() const { return {static_cast<Node*>(items), count}; }
        Span<Entry> entries() const { return {static_cast<Entry*>(items), count}; }
    };

    static Node* position(const Node& node, int symbol) {
        Node *first = node.children().begin(), *last = node.children().end();
        if (node.count > 8) return std::partition_point(first, last, [=](const Node& n) { return n.symbol < symbol; });
        while (first != last && first->symbol < symbol) ++first;
        return first;
    }

    static Node* child(const Node& node, int symbol) {
        Node* found = position(node, symbol);
        return found != node.children().end() && found->symbol == symbol ? found : nullptr;
    }

    // There is always room for the next power of two.
    template <class Item>
    static Item* add(Node& node, size_t place, const Item& item) {
        if ((node.count & (node.count - 1)) == 0) {
            void* larger = std::realloc(node.items, std::max<size_t>(1, 2 * node.count) * sizeof(Item));
            if (!larger) throw std::bad_alloc();
            node.items = larger;
        }
        Item* slot = static_cast<Item*>(node.items) + place;
        std::memmove(static_cast<void*>(slot + 1), slot, (node.count++ - place) * sizeof(Item));
        return new (slot) Item(item);
    }

    static void release(Node& node) {
        if (!node.is_leaf)
            for (Node& each : node.children()) release(each);
        std::free(node.items);
    }

    void spell(const Term* term) {
        if (path_.size() == DEPTH) return;
        if (term->is_variable()) {
            size_t number = std::find(seen_.begin(), seen_.end(), term) - seen_.begin();
            if (number == seen_.size()) seen_.push_back(term);
            return path_.push_back({~static_cast<int>(number), 0});
        }
        path_.push_back({term->symbol, term->arity});
        for (const Term* argument : term->children()) spell(argument);
    }

    void insert(const Entry& entry, uint32_t stamp) {
        Node* node = &root_;
        size_t room = 2;
        for (Key key : path_) {
            node->stamp = stamp;
            Node* next = position(*node, key.symbol);
            if (next == node->children().end() || next->symbol != key.symbol)
                next = add(*node, next - node->children().begin(), Node{key.symbol, key.arity, 0, 0, 0, nullptr});
            node = next;
            room += key.arity;
        }
        node->stamp = stamp;
        node->is_leaf = true;
        add(*node, node->count, entry);
        if (pending_.size() < room) pending_.resize(room);
    }

    void remove(Node& node, size_t depth, const Entry& entry) {
        if (node.is_leaf) {
            Entry* found = node.entries().end();
            while (!(*--found == entry)) {}
            effort.nodes += (node.entries().end() - found) / 8;
            *found = node.entries()[--node.count];
            return;
        }
        Node* next = position(node, path_[depth].symbol);
        remove(*next, depth + 1, entry);
        if (next->count > 0) return;
        std::free(next->items);
        std::copy(next + 1, node.children().end(), next);
        --node.count;
    }

    // The first `count` of `pending_` are the query's subterms still to be read, last first; they are left as found.
    template <Retrieve mode, class Visit>
    bool descend(const Node& node, size_t count, int bound, Visit& visit) {
        if (node.stamp <= since_) return false;
        ++effort.nodes;
        if (node.is_leaf) {
            effort.nodes += node.count / 4;
            for (const Entry& entry : node.entries())
                if (visit(entry)) return true;
            return false;
        }
        Term* term = pending_[--count];
        bool done = false;
        if (mode != Retrieve::generalisations && term->is_variable()) {
            done = skip<mode>(node, 1, count, visit);
        } else {
            if (const Node* next = term->is_variable() ? nullptr : child(node, term->symbol)) {
                for (uint32_t i = 0, n = term->arity; i < n; ++i) pending_[count + i] = term->arguments[n - 1 - i];
                done = descend<mode>(*next, count + term->arity, bound, visit);
            }
            for (const Node& next : node.children()) {
                if (mode == Retrieve::instances || done || next.symbol >= 0) break;
                int number = ~next.symbol;
                if (mode == Retrieve::generalisations) {
                    if (number == bound) values_[number] = term;
                    if (values_[number] != term) continue;
                }
                done = descend<mode>(next, count, bound + (number == bound), visit);
            }
        }
        pending_[count] = term;
        return done;
    }

    // Pass over `terms` whole terms of the tree, then read on.
    template <Retrieve mode, class Visit>
    bool skip(const Node& node, int terms, size_t count, Visit& visit) {
        if (terms == 0 || node.is_leaf) return descend<mode>(node, count, 0, visit);
        ++effort.nodes;
        for (const Node& next : node.children())
            if (skip<mode>(next, terms - 1 + next.arity, count, visit)) return true;
        return false;
    }

    Node root_{};
    std::vector<Key> path_;
    std::vector<const Term*> seen_;
    std::vector<Term*> pending_ = std::vector<Term*>(2);
    Term* values_[DEPTH];
    uint32_t since_ = 0;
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
