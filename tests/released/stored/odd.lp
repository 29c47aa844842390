Minimize
 size: x
Subject To
 odd: 2 x - 2 y = 1
Generals
 x y
End
