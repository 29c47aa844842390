NAME
OBJSENSE
    MAX
ROWS
 N  obj
 L  weight
 L  space
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    large     obj                  5
    large     weight               6
    large     space                1
    small     obj                  4
    small     weight               4
    small     space                2
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       weight              24
    RHS       space                6
BOUNDS
 PL BND       large
 PL BND       small
ENDATA
