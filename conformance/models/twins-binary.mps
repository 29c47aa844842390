NAME
ROWS
 N  obj
 G  r
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x         obj                  1
    x         r                    2
    y         obj                  1
    y         r                    2
    z         obj                  1
    z         r                   -2
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       r                    1
BOUNDS
 UP BND       x                    1
 UP BND       y                    1
 PL BND       z
ENDATA
