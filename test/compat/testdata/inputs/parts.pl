uses(Whole, Piece) :- instance_entity(U, usage), instance_attribute_value(U, parent, Whole), instance_attribute_value(U, child, Piece).
contains(Whole, Piece) :- uses(Whole, Piece).
contains(Whole, Piece) :- uses(Whole, Between), contains(Between, Piece).
