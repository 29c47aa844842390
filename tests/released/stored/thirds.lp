Minimize
 size: x
Subject To
 third: 0.333333333333333 x >= 1
End
