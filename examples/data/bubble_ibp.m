(* Integration-by-parts identities, one a row.
   Columns: J[1,2], J[2,1], J[2,0], J[1,1], J[1,0] *)
{{1 + x, 2, 0, d - 3, 0},
 {0, 1 + x, -1, d - 3, 0},
 {0, 0, 2, 0, d - 2}}
