(* d/dx {T, B} = A . {T, B} for the tadpole T = J[1,0] and the bubble B = J[1,1] *)
A = {{0, 0},
     {-(d - 2)/(2*x*(1 + x)), (d - 4)/(2*x) - (d - 3)/(x*(1 + x))}}
