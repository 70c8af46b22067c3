<?xml version="1.0" encoding="UTF-8" ?>
<testsuites name="vitest tests" tests="2" failures="0" errors="0" time="1.447">
    <testsuite name="rig.test.js" timestamp="2026-12-20T02:27:45.280Z" hostname="rig" tests="2" failures="0" errors="0" skipped="0" time="0.005935343">
        <testcase classname="rig.test.js" name="rig &gt; trips" time="0.000647289">
        </testcase>
        <testcase classname="rig.test.js" name="rig &gt; resets" time="0.004403143">
        </testcase>
    </testsuite>
</testsuites>
