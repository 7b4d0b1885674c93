// Environments in which a name that some kernel trusts is missing, or means something else. Nothing
// here knows what any kernel does with a name: only the list of names, and the prelude.
#pragma once

#include "fuzz/generators/terms/draft.h"

namespace leantwin::fuzz::gen {

// roles.cpp
// The twist: a constant of the case, or a new function around one of its spots, gets such a name.
void add_hostile_name(Draft& draft);
// A constant with such a name stands where something that computes would. Makes `impostor`.
void impostor(Draft& draft);
// Many such names are defined as one function, and each must compute as that does.
void namesakes(Draft& draft);

// worlds.cpp
// A group of names is declared anew, in any order, and used. Makes `hostile_environment`.
void hostile_world(Draft& draft);

// preludes.cpp: the prelude with one change, and questions that are right for the true one.
void own_arithmetic(Draft& draft);  // redefined_primitive
void own_loops(Draft& draft);       // redefined_primitive
void own_literals(Draft& draft);    // redefined_literal_type
void own_quotients(Draft& draft);   // forged_quotient, quotient_impostor, quotient_equality

}  // namespace leantwin::fuzz::gen
