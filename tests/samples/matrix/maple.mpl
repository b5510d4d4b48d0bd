# One matrix, as typed in Maple
restart: with(LinearAlgebra):
M := Matrix(3, 3, [[s+1/R, -1/R, 0], [-1/R, 2*s-3/2, x^2], [.25, -x, (s+1)/(x-2)]]):
