<?xml version="1.0" encoding="UTF-8" ?>
<testsuites name="vitest tests" tests="3" failures="1" errors="0" time="0.85">
    <testsuite name="rig.test.js" timestamp="2026-12-20T02:27:54.696Z" hostname="rig" tests="3" failures="1" errors="0" skipped="0" time="0.002488757">
        <testcase classname="rig.test.js" name="rig &gt; trips" time="0.000625727">
        </testcase>
        <testcase classname="rig.test.js" name="rig &gt; resets" time="0.000183131">
        </testcase>
        <testcase classname="rig.test.js" name="rig" time="0.002075726">
            <failure message="leak" type="Error">
Error: leak
            </failure>
        </testcase>
    </testsuite>
</testsuites>
