{% if block.kind == "heading" -%}
#section({{ block.level | safe }}, "{{ block.number | safe }}", "{{ block.anchor | safe }}")[{{ block.title }}]
{% elif block.kind == "text" -%}
#paragraph(sticky: {{ block.leads | safe }})[{{ block.text | safe }}]
{% elif block.kind == "verdict" -%}
#banner({{ block.passes | safe }}, [{{ block.headline }}]{% for reason in block.reasons %}, [{{ reason | safe }}]{% endfor %})
{% elif block.kind == "tiles" -%}
#tiles({% for tile in block.tiles %}([{{ tile.value }}], [{{ tile.label }}]), {% endfor %})
{% elif block.kind == "facts" -%}
#facts({% for fact in block.facts %}([{{ fact.name }}], [{{ fact.value | safe }}]), {% endfor %})
{% elif block.kind == "figure" -%}
#drawing({{ block.number | safe }}, "{{ block.anchor | safe }}", "{{ block.source | safe }}", {{ block.width | safe }}, {{ block.height | safe }})[{{ block.caption }}]
{% elif block.kind == "table" -%}
#listing({% if block.first %}{{ block.number | safe }}{% else %}0{% endif %}, [{{ block.caption }}], {{ block.scale | safe }},
  ({% for column in block.columns %}([{{ column.name }}], {{ column.share | safe }}), {% endfor %}),
{%- for row in block.rows %}
  ("{{ row.anchor | safe }}", {% if row.cells | join | length > 800 %}true{% else %}false{% endif %}, {% for cell in row.cells %}[{{ cell | safe }}], {% endfor %}),
{%- endfor %}
)
{% elif block.kind == "matrix" -%}
#risk-matrix({{ block.number | safe }}, [{{ block.caption }}], ({% for column in block.columns %}[{{ column | safe }}], {% endfor %}),
{%- for row in block.rows %}
  ([{{ row.severity }}], {% for cell in row.cells %}([{{ cell.class }}], {{ cell.tolerable | safe }}, [{{ cell.hazards | safe }}]), {% endfor %}),
{%- endfor %}
)
{% elif block.kind == "signatures" -%}
#signatures({% for role in block.roles %}[{{ role }}], {% endfor %})
{% endif %}
