NAME
OBJSENSE
    MAX
ROWS
 N  obj
 L  r
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    x         obj                  1
    x         r                    1
    MARKER    'MARKER'                 'INTEND'
    y         obj                  1
    y         r                   -2
RHS
    RHS       r                    1
BOUNDS
 PL BND       x
ENDATA
