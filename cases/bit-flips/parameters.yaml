# Section 7.2 of the paper, with its names in brackets.
quantities:
  mission: {text: The mission time; the longest that the paper studies, value: 15000 h}

  processor_rate: {text: Hard failures of a processor (ProcFRate), value: 1e-6/h}
  memory_rate: {text: Hard failures of a memory (MemFRate), value: 1e-6/h}
  io_rate: {text: Hard failures of an I/O unit (IoFRate), value: 2e-6/h}
  software_rate: {text: Failures of the software (SwFRate), value: 1e-6/h}

  processor_flips: {text: Bit-flips in a processor (ProcBfRate), value: 2.5e-5/h}
  memory_flips: {text: Bit-flips in a memory (MemBfRate), value: 1.25e-4/h}
  io_flips: {text: Bit-flips in an I/O unit (IoBfRate), value: 1.25e-4/h}

  processor_covered: {text: A flip in a processor misses the software (ProcBfCov), value: 0.99}
  memory_covered: {text: A flip in a memory misses the software (MemBfCov), value: 0.99}
  io_covered: {text: A flip in an I/O unit misses the software (IoBfCov), value: 0.99}

  processor_code: {text: A flip in a processor hits code and not data (ProcCodeBfProb), value: 0.9}
  memory_code: {text: A flip in a memory hits code and not data (MemCodeBfProb), value: 0.75}
  io_code: {text: A flip in an I/O unit hits code and not data (IoCodeBfProb), value: 0.25}

  stops: {text: A flip in code stops the software (SwStopProb), value: 0.8}
  fatal: {text: A flip in data gives a fatal output (FatalProb), value: 0.2}
  drifts: {text: A flip in data that is not fatal makes the output drift (DriftProb), value: 0.5}
  recovered: {text: The software recovers from an erroneous state or a drift; not in the paper, value: 0}
