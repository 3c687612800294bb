% Mary is happy, by chaining rules: the access engine needs no assumption.
% Source : Negation and Proof by Contradiction in Access-Limited Logic, figure 1, example 1.
% Status : Theorem

fof(watering, axiom, waters(mary,flowers) => bloom(flowers)).
fof(blooming, axiom, bloom(flowers) => happy(mary)).
fof(waters, axiom, waters(mary,flowers)).

fof(happy, conjecture, happy(mary)).
