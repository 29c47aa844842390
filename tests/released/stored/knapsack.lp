Maximize
 worth: 10 a + 13 b + 7 c + 8 d + 2 e
Subject To
 weight: 11 a + 15 b + 8 c + 9 d + 3 e <= 47
 room: 7 a + 3 b + 9 c + 5 d + 4 e <= 26
Generals
 a b c d
End
