NAME
ROWS
 N  obj
 E  r
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x         obj                  1
    x         r                    2
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       r                    1
BOUNDS
 PL BND       x
ENDATA
