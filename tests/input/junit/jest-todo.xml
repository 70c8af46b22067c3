<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="jest tests" tests="2" failures="0" errors="0" time="0.642">
  <testsuite name="rig" errors="0" failures="0" skipped="0" timestamp="2026-12-20T02:27:46" time="0.56" tests="2">
    <testcase classname="rig trips" name="rig trips" time="0.021">
    </testcase>
    <testcase classname="rig resets" name="rig resets" time="0">
    </testcase>
    <testcase classname="rig latches" name="rig latches" time="0">
    </testcase>
  </testsuite>
</testsuites>