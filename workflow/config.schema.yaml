$schema: https://json-schema.org/draft/2020-12/schema
type: object
additionalProperties: false
properties:
  preset: { type: string }
  theta: { type: number, minimum: 0.1, maximum: 10 }
  n: { type: integer, minimum: 2, maximum: 100 }
  rungs: { type: integer, minimum: 4, maximum: 7 }
  seed: { type: integer, minimum: 0, maximum: 4294967295 }
  replicates: { type: integer, minimum: 50, maximum: 5000 }
  max_cells: { type: integer, minimum: 262144, maximum: 134217728 }
  mutants: { type: integer, minimum: 0, maximum: 100000 }
  data: { type: [string, "null"], minLength: 1 }
  data_options: { type: [string, object, "null"] }
  presets:
    type: object
    additionalProperties:
      type: object
      additionalProperties: false
      required: [n, rungs, replicates, max_cells, mutants]
      properties:
        n: { $ref: "#/properties/n" }
        rungs: { $ref: "#/properties/rungs" }
        replicates: { $ref: "#/properties/replicates" }
        max_cells: { $ref: "#/properties/max_cells" }
        mutants: { $ref: "#/properties/mutants" }
