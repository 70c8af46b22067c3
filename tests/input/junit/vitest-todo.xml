<?xml version="1.0" encoding="UTF-8" ?>
<testsuites name="vitest tests" tests="3" failures="0" errors="0" time="0.56">
    <testsuite name="rig.test.js" timestamp="2026-12-20T02:27:49.880Z" hostname="rig" tests="3" failures="0" errors="0" skipped="1" time="0.007418291">
        <testcase classname="rig.test.js" name="rig &gt; trips" time="0.000739386">
        </testcase>
        <testcase classname="rig.test.js" name="rig &gt; resets" time="0.005710491">
        </testcase>
        <testcase classname="rig.test.js" name="rig &gt; latches" time="0">
            <skipped/>
        </testcase>
    </testsuite>
</testsuites>
