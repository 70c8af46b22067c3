# Hard faults only: the paper's Figure 1 and Table 1.
models:
  single_blocks:
    kind: block-diagram
    text: Configuration 1, without bit-flips
    time: mission
    blocks: &two-of-each
      cpu1: {rate: processor_rate}
      cpu2: {rate: processor_rate}
      memory1: {rate: memory_rate}
      memory2: {rate: memory_rate}
      io1: {rate: io_rate}
      io2: {rate: io_rate}
      software: {rate: software_rate}
    structure:
      series: [{parallel: [cpu1, cpu2]}, {parallel: [memory1, memory2]}, {parallel: [io1, io2]}, software]

  dual_blocks:
    kind: block-diagram
    text: Configuration 2, without bit-flips
    time: mission
    blocks: *two-of-each
    structure:
      series:
        - parallel: [{series: [cpu1, memory1, io1]}, {series: [cpu2, memory2, io2]}]
        - software

  tmr_blocks:
    kind: block-diagram
    text: Configuration 3, without bit-flips
    time: mission
    blocks:
      <<: *two-of-each
      cpu3: {rate: processor_rate}
      memory3: {rate: memory_rate}
      io3: {rate: io_rate}
    structure:
      series:
        - {at_least: 2, of: [cpu1, cpu2, cpu3]}
        - {at_least: 2, of: [memory1, memory2, memory3]}
        - {at_least: 2, of: [io1, io2, io3]}
        - software
