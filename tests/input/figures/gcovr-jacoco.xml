<?xml version='1.0' encoding='utf-8'?>
<!DOCTYPE report SYSTEM 'https://www.jacoco.org/jacoco/trunk/coverage/report.dtd'>
<report name="GCOVR report">
  <package name="">
    <sourcefile name="check.c">
      <line nr="2"/>
      <line nr="3"/>
      <line nr="4" mb="0" cb="2"/>
      <line nr="5"/>
      <line nr="6"/>
      <counter type="LINE" missed="0" covered="5"/>
      <counter type="BRANCH" missed="0" covered="2"/>
      <counter type="METHOD" missed="0" covered="1"/>
    </sourcefile>
    <counter type="LINE" missed="0" covered="5"/>
    <counter type="BRANCH" missed="0" covered="2"/>
    <counter type="METHOD" missed="0" covered="1"/>
  </package>
  <package name="src">
    <sourcefile name="trip.c">
      <line nr="1"/>
      <line nr="2" mb="1" cb="1"/>
      <line nr="3"/>
      <line nr="4" mb="1" cb="3"/>
      <line nr="5"/>
      <line nr="6"/>
      <line nr="9"/>
      <line nr="10"/>
      <counter type="LINE" missed="3" covered="5"/>
      <counter type="BRANCH" missed="2" covered="4"/>
      <counter type="METHOD" missed="1" covered="1"/>
    </sourcefile>
    <counter type="LINE" missed="3" covered="5"/>
    <counter type="BRANCH" missed="2" covered="4"/>
    <counter type="METHOD" missed="1" covered="1"/>
  </package>
  <counter type="LINE" missed="3" covered="10"/>
  <counter type="BRANCH" missed="2" covered="6"/>
  <counter type="METHOD" missed="1" covered="2"/>
</report>
