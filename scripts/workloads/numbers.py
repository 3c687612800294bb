"""Jobs with numbers. Each is a typed problem with CSV tables, a clingo program, and for a pure query also SQL."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from pathlib import Path
from random import Random

from workloads.workload import numbered, shuffled

Cell = str | int | date


@dataclass
class Job:
    """The program of a query shows one `answer` for each row, and that of any other has the same best value."""

    problem: str
    program: str
    options: list[str] = field(default_factory=list)
    sql: str = ""
    tables: dict[str, tuple[str, Sequence[Sequence[Cell]]]] = field(default_factory=dict)

    def write(self, folder: Path, name: str) -> list[str]:
        """NAME.p, NAME.lp, and NAME.TABLE.csv. Returns the arguments for dbd."""
        folder.mkdir(parents=True, exist_ok=True)
        arguments, facts = [*self.options], []
        for table, (header, rows) in self.tables.items():
            path = folder / f"{name}.{table}.csv"
            path.write_text("".join([f"{header}\n", *(",".join(map(str, row)) + "\n" for row in rows)]))
            facts += [f"{table}({','.join(map(_for_clingo, row))}).\n" for row in rows]
            arguments += ["--table", f"{table}={path}"]
        (folder / f"{name}.p").write_text(self.problem)
        (folder / f"{name}.lp").write_text("".join([*facts, self.program]))
        return [*arguments, str(folder / f"{name}.p")]


def _for_clingo(cell: Cell) -> str:
    return cell.strftime("%Y%m%d") if isinstance(cell, date) else str(cell)


def _typed(declarations: str, *formulas: str) -> str:
    lines = [f"tff(t{n},type,{each.strip()})." for n, each in enumerate(declarations.split(";"))]
    roles = ["question" if formula.startswith("?[") and formula is formulas[-1] else "axiom" for formula in formulas]
    return "\n".join([*lines, *(f"tff(f{n},{roles[n]},{each})." for n, each in enumerate(formulas)), ""])


def leavers(count: int, random: Random) -> Job:
    """Who left before a day, and still has access?"""
    people, first = numbered("u", count), date(2024, 1, 1)
    job = Job(
        _typed(
            "ends: ($i * $$date) > $o",
            '?[U,S,D:$$date]: (ends(U,D) & $less(D,$$date("2026-01-01")) & access(U,S))',
        ),
        "answer(U,S,D) :- ends(U,D), D < 20260101, access(U,S). #show answer/3.",
        sql="""SELECT DISTINCT e.id, system, last_day FROM ends e JOIN access a ON e.id = a.id
        WHERE last_day < DATE '2026-01-01'""",
    )
    job.tables["ends"] = "id,last_day", [(person, first + timedelta(random.randrange(9854))) for person in people]
    job.tables["access"] = (
        "id,system",
        [(random.choice(people), f"s{random.randrange(200)}") for _ in range(count // 4)],
    )
    return job


def firewall(count: int, random: Random) -> Job:
    """Which rules does an earlier one with another action cover?"""

    def block() -> tuple[int, int]:
        size = 1 << random.choice((4, 8, 8, 12, 16, 16, 20, 22))
        start = (10 << 24) + random.randrange(1 << 24) // size * size
        return start, start + size - 1

    def ports() -> tuple[int, int]:
        low = random.choice((22, 80, 443, 1024, random.randrange(60_000)))
        return random.choice(((low, low), (low, low + random.randrange(5000)), (0, 65535)))

    job = Job(
        _typed(
            "rule: ($int * $i * $int * $int * $int * $int * $int * $int) > $o;covers: ($int * $int * $int * $int) > $o",
            "![A:$int,B:$int,C:$int,D:$int]: (covers(A,B,C,D) <=> ($lesseq(A,C) & $lesseq(D,B)))",
            "?[M:$int,N:$int]: ?[X,Y,A:$int,B:$int,C:$int,D:$int,E:$int,F:$int,"
            "G:$int,H:$int,I:$int,J:$int,K:$int,L:$int]:"
            " (rule(M,X,A,B,C,D,E,F) & rule(N,Y,G,H,I,J,K,L) & $less(M,N) & X != Y"
            " & covers(A,B,G,H) & covers(C,D,I,J) & covers(E,F,K,L))",
        ),
        "answer(M,N) :- rule(M,X,A,B,C,D,E,F), rule(N,Y,G,H,I,J,K,L), M < N, X != Y,"
        " A <= G, H <= B, C <= I, J <= D, E <= K, L <= F. #show answer/2.",
        sql="""SELECT a.n, b.n FROM rule a JOIN rule b ON a.s0 <= b.s0 AND b.s1 <= a.s1 AND a.d0 <= b.d0
        AND b.d1 <= a.d1 AND a.p0 <= b.p0 AND b.p1 <= a.p1 AND a.n < b.n AND a.verdict <> b.verdict""",
    )
    rules = [(n, random.choice(("allow", "deny")), *block(), *block(), *ports()) for n in range(count)]
    job.tables["rule"] = "n,verdict,s0,s1,d0,d1,p0,p1", rules
    return job


def roster(count: int, random: Random) -> Job:
    """Four weeks of three shifts, with as few wishes for a free day denied as can be."""
    nurses, days = numbered("n", count), range(1, 29)
    job = Job(
        _typed(
            "day: $int > $o; needs: ($i * $int) > $o; works: ($i * $int * $i) > $o; on: ($i * $int) > $o;"
            "wish: ($i * $int) > $o",
            "![N,D:$int,S]: (works(N,D,S) => (nurse(N) & day(D) & ?[K:$int]: needs(S,K)))",
            "![N,D:$int]: (on(N,D) <=> ?[S]: works(N,D,S))",
            "![N,D:$int]: ((nurse(N) & day(D)) => $lesseq($$count(?[S]: works(N,D,S)),1))",
            "![D:$int,S,K:$int]: ((day(D) & needs(S,K)) => $greatereq($$count(?[N]: works(N,D,S)),K))",
            "![N]: (nurse(N) => $lesseq($$count(?[D:$int,S]: works(N,D,S)),20))",
            '![N,D:$int]: ~(works(N,D,"night") & works(N,$sum(D,1),"early"))',
            "![N,D:$int]: ((nurse(N) & day(D)) => ?[E:$int]: ($lesseq(D,E) & $lesseq(E,$sum(D,5)) & ~on(N,E)))",
        ),
        """{ works(N,D,S) : needs(S,_) } 1 :- nurse(N), day(D).  on(N,D) :- works(N,D,_).
        :- day(D), needs(S,K), not K { works(N,D,S) }.  :- nurse(N), 21 { works(N,D,S) }.
        :- works(N,D,night), works(N,D+1,early).  :- nurse(N), day(D), on(N,E) : E = D..D+5.
        #minimize { 1,N,D : wish(N,D), on(N,D) }. #show.""",
        ["--minimize", "$$count(?[N,D:$int]: (wish(N,D) & on(N,D)))"],
    )
    wishes = [(n, d) for n in nurses for d in days if random.random() < (0.45 if d % 7 in (0, 6) else 0.1)]
    job.tables = {
        "nurse": ("id", [(n,) for n in nurses]),
        "day": ("day", [(d,) for d in days]),
        "wish": ("id,day", wishes),
    }
    job.tables["needs"] = "shift,nurses", [("early", count // 4), ("late", count // 5), ("night", count * 3 // 20)]
    return job


def job_shop(count: int, random: Random) -> Job:
    """So many jobs, each of which visits as many machines, ended as early as can be."""
    steps = [
        (j, k, m, random.randint(1, 99))
        for j in numbered("j", count)
        for k, m in enumerate(shuffled(numbered("m", count), random))
    ]
    job = Job(
        _typed(
            "step: ($i * $int * $i * $int) > $o; start: ($i * $int) > $int; end: $int",
            "![J,K:$int,M,T:$int]: (step(J,K,M,T) => ($lesseq(0,start(J,K)) & $lesseq($sum(start(J,K),T),end)))",
            "![J,K:$int,M,N,T:$int,U:$int]: ((step(J,K,M,T) & step(J,$sum(K,1),N,U))"
            " => $lesseq($sum(start(J,K),T),start(J,$sum(K,1))))",
            "![I,J,K:$int,L:$int,M,T:$int,U:$int]: ((step(I,K,M,T) & step(J,L,M,U) & I != J)"
            " => ($lesseq($sum(start(I,K),T),start(J,L)) | $lesseq($sum(start(J,L),U),start(I,K))))",
        ),
        f"""#const last = {130 * count}.  % late(J,K,T): the step starts at T or later
        late(J,K,0) :- step(J,K,_,_).  late(J,K,T-1) :- late(J,K,T), T > 0.
        late(J,K+1,T+D) :- late(J,K,T), step(J,K,_,D), step(J,K+1,_,_), T < last.
        {{ first(I,K,J,L); first(J,L,I,K) }} = 1 :- step(I,K,M,_), step(J,L,M,_), I < J.
        late(J,L,T+D) :- late(I,K,T), step(I,K,_,D), first(I,K,J,L), T < last.
        :- late(_,_,last).  #edge ((I,K),(J,L)) : first(I,K,J,L).  #edge ((J,K),(J,K+1)) : step(J,K,_,_).
        busy(T+D) :- late(J,K,T), step(J,K,_,D).  busy(T-1) :- busy(T), T > 1.
        #minimize {{ 1,T : busy(T) }}. #show.""",
        ["--minimize", "end"],
    )
    job.tables["step"] = "job,place,machine,minutes", steps
    return job


def bin_packing(count: int, random: Random) -> Job:
    """So many items in as few bins as can be."""
    job = Job(
        _typed(
            "item: ($i * $int) > $o",
            "![I,W:$int]: (item(I,W) => ?[B]: (bin(B) & holds(B,I)))",
            "![B]: (bin(B) => $lesseq($$sum(?[W:$int,I]: (item(I,W) & holds(B,I))),$ite(used(B),150,0)))",
        ),
        """{ holds(B,I) : bin(B) } = 1 :- item(I,_).  :- bin(B), #sum { W,I : item(I,W), holds(B,I) } > 150.
        used(B) :- holds(B,_).  #minimize { 1,B : used(B) }. #show.""",
        ["--minimize", "$$count(?[B]: (bin(B) & used(B)))"],
    )
    job.tables["item"] = "id,weight", [(item, random.randint(20, 100)) for item in numbered("i", count)]
    job.tables["bin"] = "id", [(name,) for name in numbered("b", count * 2 // 3)]
    return job


def version_ranges(count: int, random: Random) -> Job:
    """Versions of packages to install together. One choice that works is planted."""
    names = numbered("p", count)
    versions = {name: sorted(random.sample(range(100, 2000), random.randint(1, 12))) for name in names}
    planted, needs = {name: random.choice(own) for name, own in versions.items()}, []
    for place, name in enumerate(names[1:], 1):
        others = {names[int(place * random.random() ** 2)] for _ in range(3)}
        for version, other in ((version, other) for version in versions[name] for other in sorted(others)):
            centre = planted[other] if version == planted[name] else random.choice(versions[other])
            needs.append((name, version, other, centre - random.randrange(700), centre + random.randrange(700)))
    job = Job(
        _typed(
            "version: ($i * $int) > $o; needs: ($i * $int * $i * $int * $int) > $o; has: ($i * $int) > $o",
            "![P]: (wanted(P) => ?[V:$int]: (version(P,V) & has(P,V)))",
            "![P,V:$int,Q,A:$int,B:$int]: ((needs(P,V,Q,A,B) & has(P,V))"
            " => ?[W:$int]: (version(Q,W) & $lesseq(A,W) & $lesseq(W,B) & has(Q,W)))",
            "![P,V:$int,W:$int]: ((has(P,V) & has(P,W)) => V = W)",
        ),
        """{ has(P,V) : version(P,V) } 1 :- version(P,_).  :- wanted(P), not has(P,_).
        :- needs(P,V,Q,A,B), has(P,V), not has(Q,W) : version(Q,W), A <= W, W <= B. #show.""",
    )
    job.tables["version"] = "name,version", [(name, version) for name in names for version in versions[name]]
    job.tables["needs"] = "name,version,other,least,greatest", needs
    job.tables["wanted"] = "name", [(name,) for name in random.sample(names, 1 + count // 100)]
    return job


JOBS: dict[str, tuple[Callable[[int, Random], Job], int, int]] = {
    "leavers": (leavers, 2000, 1_000_000),
    "firewall": (firewall, 400, 10_000),
    "roster": (roster, 7, 100),
    "job-shop": (job_shop, 3, 10),
    "bin-packing": (bin_packing, 6, 60),
    "version-ranges": (version_ranges, 30, 20_000),
}
"""Each with a size for tests, and its real size."""
