\ The cheapest day's food that meets three needs. Amounts are servings; the figures are made up.
Minimize
 cost: 0.30 oats + 0.45 milk + 0.55 beans + 0.20 bread
Subject To
 energy:  150 oats + 120 milk + 230 beans + 90 bread >= 2000
 protein:   5 oats +   8 milk +  15 beans +  3 bread >= 95
 calcium:  20 oats + 290 milk +  60 beans + 35 bread >= 900
Bounds
 beans <= 4
 bread <= 6
End
