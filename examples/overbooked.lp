\ A workshop's week that cannot be planned. The figures are made up.
Maximize
 profit: 90 tables + 35 chairs + 60 shelves
Subject To
 wood:    6 tables + 2 chairs + 4 shelves <= 300
 labour:  5 tables + 2 chairs + 3 shelves <= 160
 varnish: 2 tables +   chairs +   shelves <= 120
 sets:    chairs - 4 tables >= 0
 orders:  tables >= 12
Bounds
 5 <= shelves <= 20
End
