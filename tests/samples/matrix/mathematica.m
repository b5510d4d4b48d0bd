(* One matrix (* of many *), as Mathematica saves it *)
m = {{s + R^(-1), -R^(-1), 0}, {-R^(-1), -3/2 + 2 s, x^2},
  {0.25`20, -x, (1 + s)/(-2 +
     x)}}
