NAME
OBJSENSE
    MAX
ROWS
 N  obj
 G  low
 L  high
COLUMNS
    x         obj                  1
    x         low                  1
    x         high                 1
    y         low                  1
    y         high                 1
RHS
    RHS       low                  2
    RHS       high                 1
ENDATA
