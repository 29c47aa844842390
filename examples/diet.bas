HiGHS_basis_file v2
Valid
# Columns 4
oats 1
milk 1
beans 1
bread 0
# Rows 3
energy 0
protein 0
calcium 0
