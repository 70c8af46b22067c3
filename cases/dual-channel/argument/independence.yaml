# The five reasons why learning the truth about one channel would not move the belief about the other.
claims:
  G4:
    text: Beliefs about the two channels are independent
    supported_by: [G4.1, G4.2, G4.3, G4.4, G4.5]
  G4.1:
    text: The deadlines and periods that the channels share are correct
    due: preliminary
    supported_by: [requirements_review]
  G4.2:
    text: Measurement for A and static analysis for B share no assumption
    due: preliminary
    supported_by: [diversity_review]
  G4.3:
    text: The two scheduling analyses share only pessimistic assumptions
    due: preliminary
    supported_by: [diversity_review]
  G4.4:
    text: Faults in the application code show as functional failures, which are argued separately
    supported_by: [functional_case]
  G4.5:
    text: Faults from the compiler and linker show as functional failures too
    supported_by: [functional_case]
