<# The figure is one piece of content, so that what it sets stays its own. #>
#[
<% if number %>
#show figure: set block(breakable: true)
#figure(kind: image, caption: <% if caption %>[<< caption >>]<% else %>figure.caption(separator: none)[]<% endif %>,
block(width: 100%, sticky: true)[
<% else %>
#block(width: 100%)[
<% endif %>
<% if source %>
#block(width: 100%, sticky: true, align(left)[<< source >>])
<% endif %>
<< body >>
]<% if number %>)<% endif %><% if label %> << "<" ~ label ~ ">" >><% endif %>
]
