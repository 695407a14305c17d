% The predicates of the tests on ../paths/yard.stp, where #2 and #3 tow each other.
tows(X, Y) :- instance_entity(X, boat), instance_attribute_value(X, tows, Y).
named(X, Name) :- instance_entity(X, thing), instance_attribute_value(X, name, Name).
moored(Dock, Boat) :- member(Boat, Boats), instance_attribute_value(Dock, moored, Boats), instance_entity(Dock, dock).

at(Dock, Boat) :- moored(Dock, Boat).
at(Dock, Boat) :- instance_attribute_value(Dock, waiting, Boats), member(Boat, Boats).

right(X, Y) :- tows(X, Y).
right(X, Y) :- tows(X, Z), right(Z, Y).
left(X, Y) :- left(X, Z), tows(Z, Y).
left(X, Y) :- tows(X, Y).
twice(X, Y) :- tows(X, Y) ; twice(X, Z), twice(Z, Y).

odd(X, Y) :- tows(X, Y).
odd(X, Y) :- tows(X, Z), even(Z, Y).
even(X, Y) :- tows(X, Z), odd(Z, Y).

depth(X, 0) :- instance_entity(X, tug).
depth(Y, N) :- N is M + 1, M < 3, depth(X, M), tows(X, Y).

colour(fig, purple).
colour(oak, brown).

paradox(X) :- instance_entity(X, boat), \+ paradox(X).
large(N) :- N > 1.
