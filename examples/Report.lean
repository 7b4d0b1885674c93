-- A proof of False that Lean 4.33.0 accepts, with no axiom. When its kernel writes a recursor, it
-- drops whatever is called `outParam` as a mere annotation, without asking what that name is.
prelude
set_option genCtorIdx false

inductive False : Prop

inductive True : Prop where
  | intro : True

inductive outParam (p : Prop) : Prop

theorem boom : False := @outParam.rec True (fun _ => False) True.intro
