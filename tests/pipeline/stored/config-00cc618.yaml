preset: mine
theta: 0.5
seed: 2005
data: null
data_options: ""
presets:
  mine: { n: 10, rungs: 4, replicates: 50, max_cells: 262144, mutants: 0 }
