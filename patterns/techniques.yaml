# What IEC 61508-2 and -3 recommend for SIL 1 to 4, as Armoush (2010) quotes them in chapters 7 to 9.
# HR is highly recommended, R recommended, "-" neither for nor against, NR not recommended.
techniques:
  redundant-hardware: {title: Test by redundant hardware, sil: [R, R, R, R]}
  diverse-hardware: {title: Diverse hardware, sil: ["-", "-", R, R]}
  fault-detection: {title: Fault detection and diagnosis, sil: ["-", R, HR, HR]}
  safety-bag: {title: Safety bag, sil: ["-", R, R, R]}
  sequence-monitoring: {title: Program sequence monitoring, sil: [HR, HR, HR, HR]}
  graceful-degradation: {title: Graceful degradation, sil: [R, R, HR, HR]}
  diverse-programming: {title: Diverse programming, sil: [R, R, R, HR]}
  recovery-block: {title: Recovery block, sil: [R, R, R, R]}
  online-monitoring: {title: Failure detection by on-line monitoring, sil: [HR, HR, HR, HR]}
