% The flowers do not bloom: the access engine needs one assumption nested in another.
% Source : Negation and Proof by Contradiction in Access-Limited Logic, figure 1, example 2.
% Status : Theorem

fof(both, axiom, (waters(mary,flowers) & bloom(flowers)) => happy(mary)).
fof(dry, axiom, ~ waters(mary,flowers) => ~ bloom(flowers)).
fof(unhappy, axiom, ~ happy(mary)).

fof(no_bloom, conjecture, ~ bloom(flowers)).
