NAME
ROWS
 N  obj
 G  r
COLUMNS
    x         obj                  1
    x         r                    1
    y         r                    1
    z         r                    1
RHS
BOUNDS
 LO BND       x                    2
 UP BND       x                    1
 FX BND       y                    1
ENDATA
