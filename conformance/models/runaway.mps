NAME
OBJSENSE
    MAX
ROWS
 N  obj
 L  r
COLUMNS
    x         obj                  1
    x         r                    1
    y         obj                  1
    y         r                   -2
RHS
    RHS       r                    1
ENDATA
