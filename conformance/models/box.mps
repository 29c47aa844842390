NAME
ROWS
 N  obj
 G  band
 G  spare
COLUMNS
    x         obj                  1
    x         band                 1
    x         spare                1
    y         band                 1
    y         spare               -1
RHS
    RHS       band                 1
    RHS       spare               -9
RANGES
    RNG       band                 2
BOUNDS
 UP BND       y                    2
ENDATA
