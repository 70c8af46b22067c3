<?xml version="1.0" encoding="UTF-8"?>
<testsuites time="0.026">
<testsuite name="rig.bats" tests="2" failures="1" errors="0" skipped="0" time="0.026" timestamp="2026-12-20T02:28:06" hostname="rig">
    <testcase classname="rig.bats" name="trips" time="0.013" />
    <testcase classname="rig.bats" name="resets" time="0.013">
        <failure type="failure">(in test file rig.bats, line 2)
  `@test &quot;resets&quot; { [ &quot;$M&quot; != failed ]; }&#39; failed</failure>
    </testcase>

</testsuite>
</testsuites>
