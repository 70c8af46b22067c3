<opsa-mef>
  <define-fault-tree name="cooling">
    <define-gate name="lost"><and><basic-event name="a"/><basic-event name="b"/></and></define-gate>
    <define-basic-event name="a"><float value="0.1"/></define-basic-event>
    <define-basic-event name="b"><float value="0.2"/></define-basic-event>
  </define-fault-tree>
  <define-initiating-event name="surge" event-tree="response"/>
  <define-event-tree name="response">
    <define-functional-event name="cool"/>
    <define-sequence name="safe"/>
    <define-sequence name="melt"/>
    <initial-state>
      <fork functional-event="cool">
        <path state="works"><collect-formula><not><gate name="lost"/></not></collect-formula><sequence name="safe"/></path>
        <path state="fails"><collect-formula><gate name="lost"/></collect-formula><sequence name="melt"/></path>
      </fork>
    </initial-state>
  </define-event-tree>
</opsa-mef>
