NAME
ROWS
 N  obj
 G  r
COLUMNS
    x         obj                  1
    x         r                    3
RHS
    RHS       r                    1
ENDATA
