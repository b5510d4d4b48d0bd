\\ The impedance of a ladder of three resistors r and two admittances s.
\\
\\     ratlift run --vars r,s -- gp -q -f -D parisizemax=1G -D recover=0 examples/boxes/ladder.gp

ladder(r, s) = my(z = r); for(i = 1, 2, z = r + 1 / (s + 1 / z)); z;

{
  my(points = fileopen("/dev/stdin"), line, point);
  while(line = filereadstr(points),
    point = apply(eval, strsplit(line, " "));
    print(iferr(ladder(point[1], point[2]), e, "undefined", errname(e) == "e_INV")));
}
quit;
