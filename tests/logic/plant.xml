<?xml version="1.0"?>
<!-- An invented model that uses most of the format. -->
<opsa-mef>
  <define-initiating-event name="leak" event-tree="response"/>
  <define-event-tree name="response">
    <define-functional-event name="cooling"/>
    <define-functional-event name="backup"/>
    <define-sequence name="safe"/>
    <define-sequence name="damage"/>
    <define-branch name="last-resort">
      <fork functional-event="backup">
        <path state="works"><collect-formula><not><gate name="spare.lost"/></not></collect-formula><sequence name="safe"/></path>
        <path state="fails"><collect-formula><gate name="spare.lost"/></collect-formula><sequence name="damage"/></path>
      </fork>
    </define-branch>
    <initial-state>
      <fork functional-event="cooling">
        <path state="works"><collect-formula><not><gate name="no-cooling"/></not></collect-formula><sequence name="safe"/></path>
        <path state="fails"><collect-formula><gate name="no-cooling"/></collect-formula><rule name="darken"/><branch name="last-resort"/></path>
      </fork>
    </initial-state>
  </define-event-tree>
  <define-rule name="darken">
    <set-house-event name="blackout"><constant value="true"/></set-house-event>
  </define-rule>
  <define-fault-tree name="main">
    <define-gate name="no-cooling">
      <label>No cooling &amp; no warning</label>
      <or><atleast min="2"><event name="p1"/><event name="p2"/><event name="p3"/></atleast><basic-event name="valve"/></or>
    </define-gate>
    <define-CCF-group name="pumps" model="beta-factor">
      <members><basic-event name="p1"/><basic-event name="p2"/><basic-event name="p3"/></members>
      <distribution><exponential><parameter name="rate"/><system-mission-time/></exponential></distribution>
      <factor level="3"><float value="0.1"/></factor>
    </define-CCF-group>
    <define-basic-event name="valve">
      <periodic-test><float value="1e-5"/><int value="400"/><int value="100"/><system-mission-time/></periodic-test>
    </define-basic-event>
  </define-fault-tree>
  <define-fault-tree name="spare">
    <define-gate name="lost" role="private">
      <or><and><house-event name="blackout"/><basic-event name="diesel"/></and><basic-event name="valve"/></or>
    </define-gate>
    <define-basic-event name="valve" role="private"><uniform-deviate><float value="0.01"/><float value="0.03"/></uniform-deviate></define-basic-event>
  </define-fault-tree>
  <model-data>
    <define-house-event name="blackout"/>
    <define-parameter name="rate" unit="hours-1">
      <switch><case><gt><parameter name="stress"/><int value="2"/></gt><float value="1e-4"/></case><float value="1e-6"/></switch>
    </define-parameter>
    <define-parameter name="stress"><sqrt><int value="9"/></sqrt></define-parameter>
    <define-basic-event name="diesel">
      <GLM><float value="0.05"/><float value="1e-3"/><float value="1e-3"/><system-mission-time/></GLM>
    </define-basic-event>
  </model-data>
</opsa-mef>
