<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="nextest-run" tests="2" skipped="0" failures="1" errors="0" uuid="86f016c4-883b-4ac4-976e-5670685b2f8a" timestamp="2026-12-20T02:28:03.894+00:00" time="0.045">
    <testsuite name="rig" tests="2" skipped="0" errors="0" failures="1">
        <testcase name="a_trips" classname="rig" timestamp="2026-12-20T02:28:03.894+00:00" time="0.013"/>
        <testcase name="b_resets" classname="rig" timestamp="2026-12-20T02:28:03.894+00:00" time="0.012">
            <failure message="thread &apos;b_resets&apos; (12969) panicked at src/lib.rs:2:60" type="test failure with exit code 101">thread &apos;b_resets&apos; (12969) panicked at src/lib.rs:2:60:
assertion failed: m != &quot;failed&quot; &amp;&amp; (m != &quot;rerun&quot; || std::fs::File::create_new(&quot;seen&quot;).is_err())
note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace</failure>
            <rerunFailure timestamp="2026-12-20T02:28:03.908+00:00" time="0.030" message="thread &apos;b_resets&apos; (12973) panicked at src/lib.rs:2:60" type="test failure with exit code 101">thread &apos;b_resets&apos; (12973) panicked at src/lib.rs:2:60:
assertion failed: m != &quot;failed&quot; &amp;&amp; (m != &quot;rerun&quot; || std::fs::File::create_new(&quot;seen&quot;).is_err())
note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace
                <system-out>
running 1 test
test b_resets ... FAILED

failures:

failures:
    b_resets

test result: FAILED. 0 passed; 1 failed; 0 ignored; 0 measured; 2 filtered out; finished in 0.02s

</system-out>
                <system-err>
thread &apos;b_resets&apos; (12973) panicked at src/lib.rs:2:60:
assertion failed: m != &quot;failed&quot; &amp;&amp; (m != &quot;rerun&quot; || std::fs::File::create_new(&quot;seen&quot;).is_err())
note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace
</system-err>
            </rerunFailure>
            <system-out>
running 1 test
test b_resets ... FAILED

failures:

failures:
    b_resets

test result: FAILED. 0 passed; 1 failed; 0 ignored; 0 measured; 2 filtered out; finished in 0.00s

</system-out>
            <system-err>
thread &apos;b_resets&apos; (12969) panicked at src/lib.rs:2:60:
assertion failed: m != &quot;failed&quot; &amp;&amp; (m != &quot;rerun&quot; || std::fs::File::create_new(&quot;seen&quot;).is_err())
note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace
</system-err>
        </testcase>
    </testsuite>
</testsuites>
