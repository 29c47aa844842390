\ A week's most profitable output, in two variables so that it can be drawn. The figures are made up.
Maximize
 profit: 6 tables + 5 chairs
Subject To
 wood:    4 tables +   chairs <= 22
 labour:  2 tables +   chairs <= 13
 varnish:   tables + 3 chairs <= 21
End
