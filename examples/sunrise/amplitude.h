Local amplitude = (d - 4)*S(1,1,1,-1,0) - s*S(0,2,1,0,0)/m2;
