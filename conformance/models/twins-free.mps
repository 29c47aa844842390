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
 PL BND       x
 PL BND       y
 FR BND       z
ENDATA
