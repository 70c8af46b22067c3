<testsuite name="unit" tests="2" failures="0" time="0.25" timestamp="2024-02-29T10:00:00" hostname="rig-1">
<testcase name="trips" time="0.25"><system-out>12 ms</system-out></testcase>
<testcase name="resets" time="0"/>
</testsuite>
