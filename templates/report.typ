#import "style.typ": *

#show: report.with(
  name: [{{ name }}],
  title: [{{ title }}],
  system: [{{ system }}],
  reference: [{% if number %}{{ number }}{% else %}{{ name }}{% endif %}{% if issue %}, issue {{ issue }}{% endif %}],
  control: ({% for item in control %}([{{ item.name }}], [{{ item.value | safe }}]), {% endfor %}),
  passes: {{ passes | safe }},
  verdict: [{{ verdict }}],
  hypothetical: {% if hypothetical %}[{{ hypothetical }}]{% else %}none{% endif %},
)

{{ body | safe }}
