preset: quick
theta: 2
n: 9
rungs: 4
seed: 7
replicates: 50
max_cells: 262144
mutants: 0
data: höhen.csv
data_options: "--spacing 10 --layout matrix --noise none"
