\ A week's most profitable output, in two variables so that it can be drawn. The figures are made up.
Maximize
 profit: 5 tables + 4 chairs
Subject To
 wood:    3 tables +   chairs <= 18
 labour:  3 tables + 2 chairs <= 22
 varnish:   tables + 2 chairs <= 16
End
