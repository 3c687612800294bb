// A graph that stays acyclic while edges come and go in stack order.
//
// It keeps a topological order, and searches only between the ends of an edge that runs against it.
// Source: Pearce and Kelly, A Dynamic Topological Sort Algorithm for Directed Acyclic Graphs (2006).
#pragma once

#include "formula.h"

namespace dbd {

// The nodes, each after all that have an edge to it. Those on or behind a cycle are missing.
template <class IsThere>
std::vector<int> topological_order(int node_count, const std::vector<Edge>& edges, IsThere&& is_there) {
    Lists after = grouped(node_count, [&](auto put) {
        for (const Edge& edge : edges)
            if (!edge.variable || is_there(edge.variable)) put(edge.from, edge.to);
    });
    std::vector<int> waiting(node_count), order;
    for (int node : after.items) ++waiting[node];
    for (int node = 0; node < node_count; ++node)
        if (!waiting[node]) order.push_back(node);
    for (size_t at = 0; at < order.size(); ++at)
        for (int node : after[order[at]])
            if (!--waiting[node]) order.push_back(node);
    return order;
}

class Acyclicity {
  public:
    int64_t steps = 0;

    // False if the edges that are always there have a cycle.
    bool start(int node_count, const std::vector<Edge>& edges) {
        nodes_.assign(node_count, {});
        std::vector<int> order = topological_order(node_count, edges, [](int) { return false; });
        for (size_t place = 0; place < order.size(); ++place) nodes_[order[place]].place = place;
        for (const Edge& edge : edges)
            if (!edge.variable) link(edge);
        return order.size() == nodes_.size();
    }

    bool runs_forward(const Edge& edge) const { return nodes_[edge.from].place < nodes_[edge.to].place; }

    // Add the edge; or return false, with the variables of a shortest cycle that it would close.
    bool add(const Edge& edge, std::vector<int>& cycle) {
        if (!runs_forward(edge)) {
            int low = nodes_[edge.to].place, high = nodes_[edge.from].place;
            if (search(edge.to, &Node::out, low, high, edge.from, ahead_)) {
                cycle.assign(1, edge.variable);
                for (int node = edge.from; node != edge.to; node = nodes_[node].via.node)
                    if (nodes_[node].via.variable) cycle.push_back(nodes_[node].via.variable);
                return false;
            }
            search(edge.from, &Node::in, low, high, -1, behind_);
            reorder();
        }
        link(edge);
        return true;
    }

    // The edge must be the last that was added.
    void remove(const Edge& edge) {
        nodes_[edge.from].out.pop_back();
        nodes_[edge.to].in.pop_back();
    }

  private:
    struct Link {
        int node, variable;
    };
    struct Node {
        int place = 0;
        int64_t seen = 0;
        Link via{};
        std::vector<Link> out, in;
    };

    void link(const Edge& edge) {
        nodes_[edge.from].out.push_back({edge.to, edge.variable});
        nodes_[edge.to].in.push_back({edge.from, edge.variable});
    }

    bool search(int start, std::vector<Link> Node::*links, int low, int high, int goal, std::vector<int>& reached) {
        nodes_[start].seen = ++searches_;
        reached.assign(1, start);
        for (size_t at = 0; at < reached.size() && start != goal; ++at)
            for (Link link : nodes_[reached[at]].*links) {
                Node& node = nodes_[link.node];
                if (++steps, node.seen == searches_ || node.place < low || node.place > high) continue;
                node.seen = searches_;
                node.via = {reached[at], link.variable};
                if (link.node == goal) return true;
                reached.push_back(link.node);
            }
        return start == goal;
    }

    // What leads to the new edge takes the earlier of the places, and what follows from it the later.
    void reorder() {
        auto by_place = [&](int one, int other) { return nodes_[one].place < nodes_[other].place; };
        std::sort(behind_.begin(), behind_.end(), by_place);
        std::sort(ahead_.begin(), ahead_.end(), by_place);
        size_t split = behind_.size();
        behind_.insert(behind_.end(), ahead_.begin(), ahead_.end());
        places_.clear();
        for (int node : behind_) places_.push_back(nodes_[node].place);
        std::inplace_merge(places_.begin(), places_.begin() + split, places_.end());
        for (size_t at = 0; at < places_.size(); ++at) nodes_[behind_[at]].place = places_[at];
    }

    std::vector<Node> nodes_;
    std::vector<int> ahead_, behind_, places_;
    int64_t searches_ = 0;
};

}  // namespace dbd
