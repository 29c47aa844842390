\ A small model for duality by hand. Its optimum is 10, at the prices 1 and 3.
Maximize
 profit: 4 x1 + x2 + 3 x3
Subject To
 r1:   x1 + 4 x2      <= 1
 r2: 3 x1 -   x2 + x3 <= 3
End
