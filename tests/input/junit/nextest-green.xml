<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="nextest-run" tests="2" skipped="0" failures="0" errors="0" uuid="e4623aea-224d-4ff3-9432-a62df4b3d02c" timestamp="2026-12-20T02:28:02.773+00:00" time="0.017">
    <testsuite name="rig" tests="2" skipped="0" errors="0" failures="0">
        <testcase name="b_resets" classname="rig" timestamp="2026-12-20T02:28:02.773+00:00" time="0.016"/>
        <testcase name="a_trips" classname="rig" timestamp="2026-12-20T02:28:02.776+00:00" time="0.013"/>
    </testsuite>
</testsuites>
