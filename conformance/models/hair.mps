NAME
ROWS
 N  obj
 G  low
 L  high
COLUMNS
    x         obj                  1
    x         low                  1
    x         high                 1
RHS
    RHS       low          1.0000001
    RHS       high                 1
ENDATA
