<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="nextest-run" tests="2" skipped="0" failures="0" errors="0" uuid="f22f9c8f-7e6f-4700-b6c8-f8843abf1c3f" timestamp="2026-12-20T02:28:03.276+00:00" time="0.100">
    <testsuite name="rig" tests="2" skipped="0" errors="0" failures="0">
        <testcase name="a_trips" classname="rig" timestamp="2026-12-20T02:28:03.277+00:00" time="0.009"/>
        <testcase name="b_resets" classname="rig" timestamp="2026-12-20T02:28:03.370+00:00" time="0.006">
            <flakyFailure timestamp="2026-12-20T02:28:03.277+00:00" time="0.091" message="thread &apos;b_resets&apos; (12916) panicked at src/lib.rs:2:60" type="test failure with exit code 101">thread &apos;b_resets&apos; (12916) panicked at src/lib.rs:2:60:
assertion failed: m != &quot;failed&quot; &amp;&amp; (m != &quot;rerun&quot; || std::fs::File::create_new(&quot;seen&quot;).is_err())
note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace
                <system-out>
running 1 test
test b_resets ... FAILED

failures:

failures:
    b_resets

test result: FAILED. 0 passed; 1 failed; 0 ignored; 0 measured; 2 filtered out; finished in 0.07s

</system-out>
                <system-err>
thread &apos;b_resets&apos; (12916) panicked at src/lib.rs:2:60:
assertion failed: m != &quot;failed&quot; &amp;&amp; (m != &quot;rerun&quot; || std::fs::File::create_new(&quot;seen&quot;).is_err())
note: run with `RUST_BACKTRACE=1` environment variable to display a backtrace
</system-err>
            </flakyFailure>
        </testcase>
    </testsuite>
</testsuites>
