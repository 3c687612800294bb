// CaDiCaL 3.0, as the python-sat package ships it: its public C++ interface, found by name in that package's library.
//
// The names carry the version, so a library with other class layouts is refused, not misread.
#pragma once

#include <dlfcn.h>

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

namespace dbd {

// IPASIR-UP. The members stand in the order that the library expects.
struct UserPropagator {
    bool is_lazy = false, are_reasons_forgettable = true;
    virtual ~UserPropagator() {}
    virtual void assigned(const std::vector<int>& literals) = 0;
    virtual void level_opened() = 0;
    virtual void backtracked(size_t level) = 0;
    virtual bool accepts(const std::vector<int>& model) = 0;
    virtual int next_decision() = 0;
    virtual int next_consequence() = 0;
    virtual int next_reason_literal(int consequence) = 0;
    virtual bool has_clause(bool& is_forgettable) = 0;
    virtual int next_clause_literal() = 0;
};

struct Listener {
    virtual ~Listener() {}
    virtual bool wants_clause(int size) = 0;
    virtual void learnt(int literal) = 0;
};

struct Terminator {
    virtual ~Terminator() {}
    virtual bool is_due() = 0;
};

class Cadical {
  public:
    static constexpr int SATISFIABLE = 10, UNSATISFIABLE = 20;

    static void load(const char* path) {
        void* library = dlopen(path, RTLD_LAZY);
        if (!library) throw std::runtime_error(dlerror());
        auto find = [&](auto& function, const char* name, const char* qualifier = "") {
            void* address = dlsym(library, (std::string("_ZN") + qualifier + "10CaDiCaL3006Solver" + name).c_str());
            if (!address) throw std::runtime_error("python-sat has no CaDiCaL 3.0; install python-sat==1.9.dev24");
            function = reinterpret_cast<std::remove_reference_t<decltype(function)>>(address);
        };
        find(api_.construct, "C1Ev");
        find(api_.destroy, "D1Ev");
        find(api_.set, "3setEPKci");
        find(api_.limit, "5limitEPKci");
        find(api_.resize, "6resizeEi");
        find(api_.add, "3addEi");
        find(api_.constrain, "9constrainEi");
        find(api_.assume, "6assumeEi");
        find(api_.failed, "6failedEi");
        find(api_.phase, "5phaseEi");
        find(api_.observe, "16add_observed_varEi");
        find(api_.solve, "5solveEv");
        find(api_.value, "3valEib");
        find(api_.count, "19get_statistic_valueEPKc", "K");
        find(api_.connect, "27connect_external_propagatorEPNS_18ExternalPropagatorE");
        find(api_.listen, "15connect_learnerEPNS_7LearnerE");
        find(api_.watch, "18connect_terminatorEPNS_10TerminatorE");
        find(api_.trace, "11trace_proofEPKc");
    }

    Cadical() { api_.construct(solver_); }
    Cadical(const Cadical&) = delete;
    ~Cadical() { api_.destroy(solver_); }

    void set(const char* option, int value) { api_.set(solver_, option, value); }
    void resize(int variables) { api_.resize(solver_, variables); }
    void add(int literal) { api_.add(solver_, literal); }
    void constrain(int literal) { api_.constrain(solver_, literal); }
    void assume(int literal) { api_.assume(solver_, literal); }
    bool has_failed(int assumption) { return api_.failed(solver_, assumption); }
    void prefer(int literal) { api_.phase(solver_, literal); }
    void observe(int variable) { api_.observe(solver_, variable); }
    bool is_true(int variable) { return api_.value(solver_, variable, true) > 0; }
    int64_t count(const char* statistic) { return api_.count(solver_, statistic); }
    void connect(UserPropagator* propagator) { api_.connect(solver_, propagator); }
    void listen(Listener* listener) { api_.listen(solver_, listener); }
    void watch(Terminator* terminator) { api_.watch(solver_, terminator); }
    bool trace(const char* path) { return api_.trace(solver_, path); }

    int solve(int most_conflicts) {
        api_.limit(solver_, "conflicts", most_conflicts);
        return api_.solve(solver_);
    }

  private:
    static inline struct {
        void (*construct)(void*), (*destroy)(void*);
        bool (*set)(void*, const char*, int), (*limit)(void*, const char*, int);
        void (*resize)(void*, int), (*add)(void*, int), (*constrain)(void*, int), (*phase)(void*, int);
        void (*observe)(void*, int), (*assume)(void*, int);
        bool (*failed)(void*, int);
        int (*solve)(void*), (*value)(void*, int, bool);
        int64_t (*count)(const void*, const char*);
        void (*connect)(void*, UserPropagator*), (*listen)(void*, Listener*);
        void (*watch)(void*, Terminator*);
        bool (*trace)(void*, const char*);
    } api_;

    alignas(std::max_align_t) char solver_[1024];  // the object is a few pointers; this leaves room
};

}  // namespace dbd
