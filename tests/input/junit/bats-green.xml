<?xml version="1.0" encoding="UTF-8"?>
<testsuites time="0.031">
<testsuite name="rig.bats" tests="2" failures="0" errors="0" skipped="0" time="0.031" timestamp="2026-12-20T02:28:05" hostname="rig">
    <testcase classname="rig.bats" name="trips" time="0.018" />
    <testcase classname="rig.bats" name="resets" time="0.013" />

</testsuite>
</testsuites>
